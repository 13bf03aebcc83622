//! `bend_fork`: offering tasks, running them, and joining.

use super::search::Search;
use crate::clock::{self, Ticks};
use crate::program::Program;
use crate::worker::Worker;
use bend_abi::Word;
use bend_abi::layout::COUNT_STICKY;
use std::slice;
use std::sync::atomic::{AtomicUsize, Ordering};

type Task = unsafe extern "C" fn(&Worker, *mut Word);

/// What the tasks of one fork have in common. It lives on the owner's stack until they are done.
pub struct Join {
    owner: usize,
    program: *const Program,
    frame: *mut Word,
    shares: bool,
    finished_by_thieves: AtomicUsize,
}

#[derive(Clone, Copy)]
pub struct Offer {
    task: Task,
    pub join: *const Join,
    pub made: Ticks,
}

// SAFETY: the tasks of a fork are independent, and the join outlives them.
unsafe impl Send for Offer {}

#[unsafe(no_mangle)]
unsafe extern "C" fn bend_fork(
    worker: &Worker,
    tasks: *const Task,
    count: u32,
    frame: *mut Word,
    shares: u32,
    site: u32,
) {
    worker.check_stack(site);
    // SAFETY: the caller passes `count` tasks, which are independent and take this frame.
    let tasks = unsafe { slice::from_raw_parts(tasks, count as usize) };
    // SAFETY: as above.
    let in_turn = || tasks.iter().for_each(|task| unsafe { task(worker, frame) });
    // SAFETY: as above.
    let offering = || unsafe { worker.fork(tasks[0], &tasks[1..], frame, shares != 0) };
    if count < 2 || !worker.spend_credit() {
        return in_turn();
    }
    if worker.index != 0 || worker.credit.in_fork.replace(true) {
        return offering();
    }
    let now = clock::now();
    let verdict = worker.credit.trial.borrow_mut().observe(tasks[0] as usize, now);
    match verdict {
        Some(patience) => worker.work_alone(now, patience, in_turn),
        None => offering(),
    }
    worker.credit.in_fork.set(false);
}

impl Worker {
    /// # Safety
    /// The tasks are independent, and take this frame.
    #[inline]
    unsafe fn fork(&self, first: Task, later: &[Task], frame: *mut Word, shares: bool) {
        let join = Join {
            owner: self.index,
            program: self.core.program.get(),
            frame,
            shares,
            finished_by_thieves: AtomicUsize::new(0),
        };
        let outer_limit = self.core.count_limit.get();
        if shares {
            self.core.count_limit.set(0);
        }
        let made = clock::now();
        self.desk.offer(later.iter().rev().map(|&task| Offer { task, join: &join, made }));
        self.runtime().call_for_help();
        // SAFETY: as the caller says.
        unsafe { first(self, frame) };

        let mut outstanding = later.len();
        while outstanding > 0
            && let Some(offer) = self.desk.take_back(&join)
        {
            outstanding -= 1;
            if outstanding == 0 {
                // Nothing was stolen, and now nothing can be.
                self.core.count_limit.set(outer_limit);
            }
            self.earn_credit(clock::since(made));
            // SAFETY: as the caller says.
            unsafe { (offer.task)(self, frame) };
        }
        if outstanding > 0 {
            self.await_thieves(&join, outstanding);
            self.core.count_limit.set(outer_limit);
        }
        self.earn_credit(clock::since(made));
        self.keep_climbing();
    }

    /// Helps with other work until this many tasks have been finished elsewhere.
    #[cold]
    fn await_thieves(&self, join: &Join, stolen: usize) {
        let mut search = Search::new(self);
        // Acquire pairs with the thieves' release, and makes their results visible.
        while join.finished_by_thieves.load(Ordering::Acquire) < stolen {
            self.stop_if_asked();
            match search.look() {
                Some(offer) => {
                    self.run_stolen(offer);
                    search = Search::new(self);
                }
                None => search.wait(),
            }
        }
    }

    pub(super) fn run_stolen(&self, offer: Offer) {
        let pool = &self.runtime().pool;
        pool.steals.fetch_add(1, Ordering::Relaxed);
        self.runtime().call_for_help();
        // SAFETY: the owner keeps the join until the task is counted as finished.
        let Join { owner, program, frame, shares, .. } = *unsafe { &*offer.join };
        self.core.program.set(program);
        let outer_limit = self.core.count_limit.replace(if shares { 0 } else { COUNT_STICKY });
        self.start_with_credit();
        // SAFETY: the task takes this frame, and only we have it.
        unsafe { (offer.task)(self, frame) };
        self.core.count_limit.set(outer_limit);
        // SAFETY: as above; this is the last use of the join. Release publishes the results.
        unsafe { (*offer.join).finished_by_thieves.fetch_add(1, Ordering::Release) };
        pool.worker(owner).desk.bell.ring();
    }
}
