//! A worker's fresh memory. It maps *chunks* of growing size, charges them to the budget a *span*
//! at a time, and makes each *page* of a span the free list of one size class.

use super::check::Ledger;
use super::mapping::{HUGE_PAGE, Mapping};
use super::page::{PAGE, Page};
use super::{Block, KIB, MIB};
use crate::fault::Fault;
use crate::lock::lock;
use crate::runtime::Runtime;
use crate::worker::Worker;
use std::ops::Range;

const SPAN: usize = 64 * KIB;
const SMALLEST_CHUNK: usize = 256 * KIB;
const LARGEST_CHUNK: usize = 32 * MIB;
/// Huge pages save most of the cost of page faults, but would bloat a heap smaller than this.
const HUGE_PAGES_FROM: usize = 2 * HUGE_PAGE;

#[derive(Default)]
pub struct Arena {
    chunks: Vec<Mapping>,
    mapped: usize,
    /// What is left of the last chunk.
    unused: Range<usize>,
    /// How much of that has been charged.
    charged: usize,
    pub(super) ledger: Ledger,
}

impl Arena {
    fn take_page(&mut self, runtime: &Runtime) -> Result<usize, Fault> {
        if self.charged == 0 {
            runtime.budget.charge(SPAN)?;
            if runtime.settings.on_gpu {
                self.unused = lock(&runtime.gpu).take_memory(&runtime.settings, SPAN)?;
            } else if self.unused.is_empty() {
                self.map_chunk(runtime.settings.check_heap).ok_or_else(Fault::memory_refused)?;
            }
            self.charged = SPAN;
        }
        let page = self.unused.start;
        self.unused.start += PAGE;
        self.charged -= PAGE;
        if runtime.settings.check_heap {
            self.ledger.record_page(page);
        }
        Ok(page)
    }

    fn map_chunk(&mut self, check_heap: bool) -> Option<()> {
        let size = self.mapped.next_power_of_two().clamp(SMALLEST_CHUNK, LARGEST_CHUNK);
        let hint = if check_heap { Ledger::next_chunk_address() } else { 0 };
        let wanted = match self.mapped {
            ..HUGE_PAGES_FROM => Mapping::aligned(size, PAGE, hint),
            _ => Mapping::huge(size, hint),
        };
        // Near a limit on the address space, small chunks use what is left.
        let chunk = wanted.or_else(|| Mapping::aligned(SMALLEST_CHUNK, PAGE, hint))?;
        self.unused = chunk.range();
        self.mapped += self.unused.len();
        self.chunks.push(chunk);
        Some(())
    }

    /// Whether the next page needs a further span of a chunk. A GPU's heap has no chunks, and is
    /// never swept: the device makes pages of its own.
    fn is_about_to_grow(&self) -> bool {
        self.charged == 0 && self.mapped > 0
    }
}

#[unsafe(no_mangle)]
extern "C" fn bend_host_blocks(worker: &Worker, class: u32) -> *mut Block {
    let runtime = worker.runtime();
    let mut reused = runtime.depot.withdraw(class);
    if reused.is_none() && worker.arena.borrow().is_about_to_grow() {
        worker.stop_if_asked();
        worker.announce_shortage();
        reused = runtime.depot.withdraw(class);
    }
    reused.unwrap_or_else(|| {
        let page = worker.arena.borrow_mut().take_page(runtime);
        let page = page.unwrap_or_else(|fault| worker.raise(fault));
        // SAFETY: the arena hands a page out once.
        unsafe { Page::format(page as *mut Page, class) }
    })
}
