//! Everything that one run, or one context of the C interface, owns.

use crate::cuda::Gpu;
use crate::fault::Fault;
use crate::halt::{Faults, OnFault};
use crate::io::Io;
use crate::lock::lock;
use crate::memory::{Arena, Budget, Depot, Stack};
use crate::pool::Pool;
use crate::program::Program;
use crate::settings::Settings;
use crate::worker::Worker;
use std::ptr;
use std::sync::Mutex;
use std::sync::atomic::Ordering;

pub struct Runtime {
    pub settings: Settings,
    pub budget: Budget,
    pub depot: Depot,
    pub pool: Pool,
    pub faults: Faults,
    pub io: Mutex<Io>,
    pub gpu: Mutex<Gpu>,
}

impl Runtime {
    pub fn new(settings: Settings, on_fault: OnFault) -> Result<Box<Runtime>, Fault> {
        let stack = Stack::reserve(&settings, 0).ok_or_else(Fault::memory_refused)?;
        let runtime = Box::new(Runtime {
            settings,
            budget: Budget::new(settings.memory),
            depot: Depot::default(),
            pool: Pool::new(settings.workers),
            faults: Faults::new(on_fault),
            io: Mutex::default(),
            gpu: Mutex::default(),
        });
        runtime.pool.enrol(Worker::new(&runtime, 0, stack));
        Ok(runtime)
    }

    /// Ends the threads and frees all but the memory of the heap's cells.
    pub fn into_heap(self: Box<Self>) -> (Vec<Arena>, Gpu) {
        self.pool.stop_helpers();
        let arenas = self.pool.workers().map(|worker| worker.arena.take()).collect();
        (arenas, std::mem::take(&mut *lock(&self.gpu)))
    }

    pub fn root(&self) -> &Worker {
        self.pool.worker(0)
    }

    /// Runs `body` as the root worker, on its large stack. After a fault the heap is in no state
    /// to run anything else.
    ///
    /// # Safety
    /// One thread at a time calls this. `body` holds nothing with a destructor where it can fault.
    #[inline]
    pub unsafe fn run<T>(
        &self,
        program: Option<&Program>,
        body: impl FnOnce(&Worker) -> T,
    ) -> Result<T, Fault> {
        let root = self.root();
        program.inspect(|program| program.relocate());
        root.core.program.set(program.map_or(ptr::null(), ptr::from_ref));
        // Relaxed: a helper that depends on it has taken an offer since, under the desk's lock.
        root.desk.running.store(true, Ordering::Relaxed);
        root.start_call_with_credit();
        // SAFETY: only the root runs on this stack, and it is not running now.
        let result = unsafe { root.landing.call(Some(root.stack.top()), || body(root)) };
        // Relaxed: every task has been joined, or stopped by the fault.
        root.desk.running.store(false, Ordering::Relaxed);
        let result = result.ok_or_else(|| self.faults.take())?;
        root.shrink_stack();
        Ok(result)
    }
}

impl Drop for Runtime {
    fn drop(&mut self) {
        self.pool.stop_helpers();
    }
}
