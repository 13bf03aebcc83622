//! The workers of a runtime, and how they share out forks.
//!
//! A fork is plain sequential code unless its worker has [`Credit`]. Then it puts its later tasks
//! on its [`Desk`], where idle workers take the oldest. Helpers start when there is something to
//! take. While the root runs, one idle helper stays *alert* and looks now and then; the rest are
//! *dormant* until they are called.

mod bell;
mod credit;
mod desk;
mod fork;
mod helper;
mod search;
mod trial;

pub use credit::Credit;
pub use desk::Desk;

use crate::lock::lock;
use crate::worker::Worker;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock};

pub struct Pool {
    /// Filled from the front, as workers start.
    slots: Box<[OnceLock<Box<Worker>>]>,
    /// Idle helpers that are not dormant. This and `spare` are SeqCst, so that a helper going
    /// dormant and a worker deciding whether to call one cannot miss each other.
    alert: AtomicUsize,
    /// Helpers that are dormant or not yet started.
    spare: AtomicUsize,
    roster: Mutex<Roster>,
    closing: AtomicBool,
    /// Relaxed: a statistic.
    steals: AtomicU64,
}

#[derive(Default)]
struct Roster {
    dormant: Vec<usize>,
    threads: Vec<libc::pthread_t>,
}

impl Pool {
    pub fn new(workers: usize) -> Pool {
        Pool {
            slots: (0..workers).map(|_| OnceLock::new()).collect(),
            alert: AtomicUsize::new(0),
            spare: AtomicUsize::new(workers - 1),
            roster: Mutex::default(),
            closing: AtomicBool::new(false),
            steals: AtomicU64::new(0),
        }
    }

    pub fn enrol(&self, worker: Box<Worker>) -> &Worker {
        self.slots[worker.index].get_or_init(|| worker)
    }

    pub fn worker(&self, index: usize) -> &Worker {
        self.slots[index].get().expect("the worker has started")
    }

    /// Those that have started.
    pub fn workers(&self) -> impl Iterator<Item = &Worker> {
        self.workers_from(0)
    }

    /// All but `worker`, starting after it so that thieves spread out.
    pub fn others(&self, worker: &Worker) -> impl Iterator<Item = &Worker> {
        self.workers_from(worker.index + 1).chain(self.workers().take(worker.index))
    }

    fn workers_from(&self, index: usize) -> impl Iterator<Item = &Worker> {
        self.slots[index..].iter().map_while(|slot| slot.get().map(Box::as_ref))
    }

    pub fn steals(&self) -> u64 {
        self.steals.load(Ordering::Relaxed)
    }

    /// Ends the helpers' threads, for good. No task may be running.
    pub fn stop_helpers(&self) {
        let threads = {
            let mut roster = lock(&self.roster);
            // Relaxed: a helper reads it after taking the roster's lock, or its bell's.
            self.closing.store(true, Ordering::Relaxed);
            std::mem::take(&mut roster.threads)
        };
        self.workers().for_each(|worker| worker.desk.bell.ring());
        for thread in threads {
            // SAFETY: we started the thread, and join it once.
            unsafe { libc::pthread_join(thread, std::ptr::null_mut()) };
        }
    }

    fn is_closing(&self) -> bool {
        self.closing.load(Ordering::Relaxed)
    }
}
