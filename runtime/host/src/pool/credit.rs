//! Which forks are really offered. Each offer costs a credit, and credit is earned by time: a task
//! that ran for long predicts that what follows it is large too. So the forks near the root are on
//! offer, and the rate of offers is bounded however small the forks are.
//!
//! A worker without credit runs sequential code and never comes back here, so idle workers *top it
//! up*. That catches it deep in some recursion. It then *climbs*: it offers the next fork after
//! each finished one, which is a larger one each time, until they earn credit of their own.

use super::trial::Trial;
use crate::clock::{self, MICROSECOND, Ticks};
use crate::worker::Worker;
use std::cell::{Cell, RefCell};
use std::sync::atomic::Ordering;

/// What a call or a stolen task starts with.
const STARTING_CREDIT: u32 = 32;
/// Calls from C that come faster than this start with a single credit.
const BETWEEN_FULL_STARTS: Ticks = 100 * MICROSECOND;
const MOST_CREDIT: u32 = 256;
/// Work shorter than this earns nothing: stealing its like would not pay.
const GRAIN: Ticks = 8 * MICROSECOND;
const CLIMBS_PER_TOP_UP: u32 = 16;

/// The value of `fork_limit` that sends every fork to `bend_fork`.
const FORKS_WANTED: usize = usize::MAX;

#[derive(Default)]
pub struct Credit {
    offers: Cell<u32>,
    climbs: Cell<u32>,
    last_full_start: Cell<Ticks>,
    /// Whether the root is inside a fork that has come through `bend_fork` with credit.
    pub(super) in_fork: Cell<bool>,
    pub(super) trial: RefCell<Trial>,
}

/// Enough to halve a balanced task down to the grain, and more for long ones, which may be skewed.
fn earned_by(time: Ticks) -> u32 {
    match time / GRAIN {
        0 => 0,
        grains => (1 + u64::from(grains.ilog2()) + grains / 8).min(MOST_CREDIT.into()) as u32,
    }
}

/// `fork_limit` is relaxed: it is a hint, and a lost top-up is repeated.
impl Worker {
    #[inline]
    pub fn start_call_with_credit(&self) {
        if self.credit.offers.get() >= STARTING_CREDIT || self.runtime().settings.workers == 1 {
            return;
        }
        let now = clock::now();
        if now.abs_diff(self.credit.last_full_start.get()) > BETWEEN_FULL_STARTS {
            self.credit.last_full_start.set(now);
            self.start_with_credit();
        } else {
            // One offer is enough to alert a helper, which tops us up if the call lasts.
            self.raise_credit_to(1);
        }
    }

    pub(super) fn start_with_credit(&self) {
        self.raise_credit_to(STARTING_CREDIT);
    }

    #[inline]
    fn raise_credit_to(&self, offers: u32) {
        if offers > self.credit.offers.get() {
            self.credit.offers.set(offers);
            self.core.fork_limit.store(FORKS_WANTED, Ordering::Relaxed);
        }
    }

    /// Whether this fork may be offered.
    #[inline]
    pub(super) fn spend_credit(&self) -> bool {
        let offers = self.credit.offers.get();
        if offers == 0 {
            if self.core.fork_limit.load(Ordering::Relaxed) != FORKS_WANTED {
                // An interrupt may have left it raised.
                self.core.fork_limit.store(self.stack.limit(), Ordering::Relaxed);
                return false;
            }
            self.credit.climbs.set(CLIMBS_PER_TOP_UP);
        }
        self.credit.offers.set(offers.saturating_sub(1));
        if offers <= 1 {
            self.core.fork_limit.store(self.stack.limit(), Ordering::Relaxed);
        }
        true
    }

    #[inline]
    pub(super) fn earn_credit(&self, time: Ticks) {
        self.raise_credit_to(earned_by(time));
    }

    #[inline]
    pub(super) fn keep_climbing(&self) {
        let climbs = self.credit.climbs.get();
        if climbs > 0 && self.credit.offers.get() == 0 {
            self.credit.climbs.set(climbs - 1);
            self.raise_credit_to(1);
        }
    }

    /// Runs `body` without credit, and without top-ups for at most `patience`. Afterwards there is
    /// one credit, so that the next fork is seen.
    pub(super) fn work_alone(&self, now: Ticks, patience: Ticks, body: impl FnOnce()) {
        self.credit.offers.set(0);
        self.credit.climbs.set(0);
        self.core.fork_limit.store(self.stack.limit(), Ordering::Relaxed);
        self.desk.next_top_up.store(now + patience, Ordering::Relaxed);
        body();
        self.raise_credit_to(1);
    }

    /// Called by another worker.
    pub(super) fn top_up(&self) {
        self.core.fork_limit.store(FORKS_WANTED, Ordering::Relaxed);
    }
}
