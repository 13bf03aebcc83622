//! The part of a worker that the others use: chiefly its queue of offered tasks. Credit keeps
//! offers rare, so a lock costs nothing that can be measured.

use super::bell::Bell;
use super::fork::{Join, Offer};
use crate::clock::{self, MICROSECOND, Ticks};
use crate::lock::lock;
use std::collections::VecDeque;
use std::ptr;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// A younger offer is likely to be taken back by its owner before a thief could start it.
const RIPE: Ticks = 3 * MICROSECOND;
const NO_OFFER: Ticks = 0;

/// Keeps what thieves poll away from what the owner writes.
#[derive(Default)]
#[repr(align(128))]
struct OwnCacheLine<T>(T);

#[derive(Default)]
pub struct Desk {
    /// Oldest first.
    offers: Mutex<VecDeque<Offer>>,
    /// When the oldest offer was made. Relaxed: a hint, which thieves check under the lock.
    oldest: OwnCacheLine<AtomicU64>,
    /// Whether the worker is inside a call or a stolen task.
    pub running: AtomicBool,
    /// Whether another worker keeps taking fresh memory.
    pub shortage: AtomicBool,
    /// Until then it wants no top-up.
    pub(super) next_top_up: AtomicU64,
    pub bell: Bell,
}

impl Desk {
    /// The owner takes them back last first.
    #[inline]
    pub(super) fn offer(&self, new: impl Iterator<Item = Offer>) {
        let mut offers = lock(&self.offers);
        for offer in new {
            if offers.is_empty() {
                self.oldest.0.store(offer.made, Ordering::Relaxed);
            }
            offers.push_back(offer);
        }
    }

    /// The newest offer, if it is part of this join.
    #[inline]
    pub(super) fn take_back(&self, join: &Join) -> Option<Offer> {
        let mut offers = lock(&self.offers);
        let offer = offers.pop_back_if(|offer| ptr::eq(offer.join, join))?;
        if offers.is_empty() {
            self.oldest.0.store(NO_OFFER, Ordering::Relaxed);
        }
        Some(offer)
    }

    pub(super) fn has_offers(&self) -> bool {
        self.oldest.0.load(Ordering::Relaxed) != NO_OFFER
    }

    /// The oldest offer, if it is ripe.
    pub(super) fn steal(&self) -> Option<Offer> {
        let oldest = self.oldest.0.load(Ordering::Relaxed);
        if oldest == NO_OFFER || clock::since(oldest) < RIPE {
            return None;
        }
        let mut offers = self.offers.try_lock().ok()?;
        let offer = offers.pop_front_if(|offer| offer.made == oldest)?;
        self.oldest.0.store(offers.front().map_or(NO_OFFER, |next| next.made), Ordering::Relaxed);
        Some(offer)
    }
}
