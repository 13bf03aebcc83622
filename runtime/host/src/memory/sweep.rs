//! Moves long free lists to the depot when memory is short: that is, when somebody takes fresh
//! memory while a worker only frees, or frees blocks of another size.

use super::depot::Run;
use super::page::{Page, STRETCH};
use super::{Block, KIB, block_size};
use crate::clock::{self, MICROSECOND, Ticks};
use crate::fault::{Fault, FaultKind};
use crate::worker::Worker;
use bend_abi::layout::SIZE_CLASSES;
use std::sync::atomic::Ordering;

/// A shorter list is not worth another worker's while.
const WORTH_SHARING: usize = 64 * KIB;
/// Fresh memory taken in this time is at most a few spans for each worker.
const BETWEEN_SHORTAGES: Ticks = 100 * MICROSECOND;
const RUNS_PER_DEPOSIT: usize = 128;

/// The addresses of a list's blocks. It has read a block's link by the time that it gives the block.
struct Walk(*mut Block);

impl Walk {
    /// # Safety
    /// The list is the caller's, and what is still to come stays as it is.
    unsafe fn new(list: *mut Block) -> Walk {
        Walk(list)
    }
}

impl Iterator for Walk {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let block = Some(self.0).filter(|block| !block.is_null())?;
        // SAFETY: see `new`. A damaged link may be unaligned, which `sweep` reports.
        self.0 = unsafe { block.read_unaligned() }.next;
        Some(block as usize)
    }
}

/// Shortages are relaxed: they are hints, and the blocks change hands under the depot's locks.
impl Worker {
    /// Has every worker give up its long lists: this one now, and the others soon.
    pub(super) fn announce_shortage(&self) {
        self.share_long_lists();
        let last = &self.runtime().depot.last_shortage;
        if clock::since(last.load(Ordering::Relaxed)) > BETWEEN_SHORTAGES {
            last.store(clock::now(), Ordering::Relaxed);
            for other in self.runtime().pool.others(self) {
                other.desk.shortage.store(true, Ordering::Relaxed);
                other.interrupt();
            }
        }
    }

    pub fn relieve_shortage(&self) {
        if self.desk.shortage.load(Ordering::Relaxed) {
            self.desk.shortage.store(false, Ordering::Relaxed);
            self.share_long_lists();
        }
    }

    pub fn share_long_lists(&self) {
        for class in 1..SIZE_CLASSES {
            // SAFETY: it is our own list.
            let mut blocks = unsafe { Walk::new(self.core.free[class as usize].get()) };
            if blocks.nth(WORTH_SHARING / block_size(class)).is_some() {
                self.sweep(class);
            }
        }
    }

    fn sweep(&self, class: u32) {
        let deposit = |runs: &[Run], is_sound: bool| {
            // SAFETY: the blocks have left our list, and their links have been read.
            if !is_sound || !unsafe { self.runtime().depot.deposit(class, runs) } {
                let cause = "heap check: a block was freed twice, or used after it was freed";
                self.raise(Fault::new(FaultKind::Program, cause));
            }
        };
        let (mut runs, mut count) = ([Run::default(); RUNS_PER_DEPOSIT], 0);
        let mut run = Run::default();
        // SAFETY: it is our own list, and the walk is a block ahead of what we give up.
        for block in unsafe { Walk::new(self.core.free[class as usize].take()) } {
            let (start, mark) = (block / STRETCH * STRETCH, Page::mark(block));
            if start != run.start {
                runs[count] = run;
                count += usize::from(run.marks != 0);
                run = Run { start, marks: 0 };
            }
            let is_sound = run.marks & mark == 0 && block.is_multiple_of(8);
            if count == RUNS_PER_DEPOSIT || !is_sound {
                deposit(&runs, is_sound);
                count = 0;
            }
            run.marks |= mark;
        }
        runs[count] = run;
        deposit(&runs[..=count], true);
    }
}
