//! What a worker with nothing to do does: steal, ask for offers, spin, and nap ever longer.

use super::fork::Offer;
use crate::clock::{self, MICROSECOND, Ticks};
use crate::worker::Worker;
use std::sync::atomic::Ordering;
use std::{hint, thread};

const BETWEEN_LOOKS: Ticks = MICROSECOND / 2;
/// After this it yields between looks, in case there are more workers than cores.
const SPIN_FOR: Ticks = 10 * MICROSECOND;
const YIELD_FOR: Ticks = 200 * MICROSECOND;
const LONGEST_NAP: Ticks = 10_000 * MICROSECOND;
/// A top-up that finds only tiny forks costs its worker about a microsecond.
const BETWEEN_TOP_UPS: Ticks = 30 * MICROSECOND;

pub struct Search<'a> {
    worker: &'a Worker,
    started: Ticks,
}

impl Search<'_> {
    pub fn new(worker: &Worker) -> Search<'_> {
        Search { worker, started: clock::now() }
    }

    pub fn look(&self) -> Option<Offer> {
        self.worker.relieve_shortage();
        let others = || self.worker.runtime().pool.others(self.worker);
        let offer = others().find_map(|other| other.desk.steal());
        if offer.is_none() && clock::since(self.started) > SPIN_FOR {
            others().filter(|other| !other.desk.has_offers()).for_each(ask_for_offers);
        }
        offer
    }

    pub fn is_tired(&self) -> bool {
        clock::since(self.started) > YIELD_FOR
    }

    pub fn wait(&self) {
        let idle = clock::since(self.started);
        if idle > YIELD_FOR {
            // Work that turns up meanwhile is late by a small part of the time without any.
            return self.worker.desk.bell.sleep(clock::duration((idle / 16).min(LONGEST_NAP)));
        }
        let start = clock::now();
        if idle > SPIN_FOR {
            thread::yield_now();
        }
        while clock::since(start) < BETWEEN_LOOKS {
            hint::spin_loop();
        }
    }
}

/// Relaxed: at worst a top-up is needless, or comes one look later.
fn ask_for_offers(other: &Worker) {
    let desk = &other.desk;
    let now = clock::now();
    if desk.running.load(Ordering::Relaxed) && now > desk.next_top_up.load(Ordering::Relaxed) {
        desk.next_top_up.store(now + BETWEEN_TOP_UPS, Ordering::Relaxed);
        other.top_up();
    }
}
