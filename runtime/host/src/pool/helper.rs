//! The life of a helper thread: started on demand, stealing, dormant, and ended.

use super::fork::Offer;
use super::search::Search;
use crate::lock::lock;
use crate::memory::Stack;
use crate::runtime::Runtime;
use crate::worker::Worker;
use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ptr;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

impl Runtime {
    /// Makes sure that some idle helper is alert, if there is one to be had.
    #[inline]
    pub(super) fn call_for_help(&self) {
        if self.pool.spare.load(SeqCst) > 0 && self.pool.alert.load(SeqCst) == 0 {
            self.wake_helper();
        }
    }

    #[cold]
    fn wake_helper(&self) {
        let pool = &self.pool;
        let mut roster = lock(&pool.roster);
        if pool.spare.load(SeqCst) == 0 || pool.alert.load(SeqCst) > 0 || pool.is_closing() {
            return;
        }
        pool.spare.fetch_sub(1, SeqCst);
        pool.alert.fetch_add(1, SeqCst);
        if let Some(index) = roster.dormant.pop() {
            drop(roster);
            return pool.worker(index).desk.bell.ring();
        }
        let index = roster.threads.len() + 1;
        let worker = Stack::reserve(&self.settings, index).map(|s| Worker::new(self, index, s));
        match worker.and_then(|worker| spawn(pool.enrol(worker))) {
            Some(thread) => roster.threads.push(thread),
            // The system allows no more threads, so the run goes on with those that it has.
            None => {
                pool.spare.store(roster.dormant.len(), SeqCst);
                pool.alert.fetch_sub(1, SeqCst);
            }
        }
    }
}

/// Starts a thread on the worker's own stack, with signals blocked: those are the host's to take.
fn spawn(worker: &Worker) -> Option<libc::pthread_t> {
    extern "C" fn start(worker: *mut c_void) -> *mut c_void {
        // SAFETY: the pool joins the thread before it frees the worker.
        let worker = unsafe { &*worker.cast::<Worker>() };
        // After a fault the runtime is not used again, so the thread just ends.
        let _ = worker.catch(|| worker.help());
        ptr::null_mut()
    }
    let stack = worker.stack.usable();
    let (mut attributes, mut thread) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    let (mut blocked, mut before) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    // SAFETY: each structure is initialised by the first call that takes it, and the stack is
    // the new thread's alone.
    unsafe {
        libc::pthread_attr_init(attributes.as_mut_ptr());
        libc::pthread_attr_setstack(attributes.as_mut_ptr(), stack.start as *mut _, stack.len());
        libc::sigfillset(blocked.as_mut_ptr());
        for synchronous in [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE] {
            libc::sigdelset(blocked.as_mut_ptr(), synchronous);
        }
        libc::pthread_sigmask(libc::SIG_SETMASK, blocked.as_ptr(), before.as_mut_ptr());
        let argument = ptr::from_ref(worker).cast_mut().cast();
        let error = libc::pthread_create(thread.as_mut_ptr(), attributes.as_ptr(), start, argument);
        libc::pthread_sigmask(libc::SIG_SETMASK, before.as_ptr(), ptr::null_mut());
        libc::pthread_attr_destroy(attributes.as_mut_ptr());
        (error == 0).then(|| thread.assume_init())
    }
}

/// For the orderings, see `Pool::alert` and `Faults::stopping`.
impl Worker {
    fn help(&self) {
        let pool = &self.runtime().pool;
        while let Some(offer) = self.find_offer() {
            pool.alert.fetch_sub(1, SeqCst);
            self.desk.running.store(true, SeqCst);
            self.stop_if_asked();
            self.run_stolen(offer);
            self.desk.running.store(false, SeqCst);
            pool.alert.fetch_add(1, SeqCst);
        }
    }

    /// Returns `None` when the pool closes.
    fn find_offer(&self) -> Option<Offer> {
        let mut search = Search::new(self);
        while !self.runtime().pool.is_closing() {
            if let Some(offer) = search.look() {
                return Some(offer);
            }
            if search.is_tired() {
                self.shrink_stack();
                self.share_long_lists();
                if self.lie_dormant() {
                    search = Search::new(self);
                }
            }
            search.wait();
        }
        None
    }

    /// Sleeps until it is called, unless it is the one to stay alert. Says whether it slept.
    fn lie_dormant(&self) -> bool {
        let runtime = self.runtime();
        let pool = &runtime.pool;
        let root_is_running = || runtime.root().desk.running.load(SeqCst);
        {
            let mut roster = lock(&pool.roster);
            if pool.alert.load(SeqCst) == 1 && root_is_running() {
                return false;
            }
            roster.dormant.push(self.index);
            pool.spare.fetch_add(1, SeqCst);
            pool.alert.fetch_sub(1, SeqCst);
        }
        // Somebody may have counted on us in the meantime.
        if root_is_running() {
            runtime.call_for_help();
        }
        while lock(&pool.roster).dormant.contains(&self.index) && !pool.is_closing() {
            self.desk.bell.sleep(Duration::MAX);
        }
        true
    }
}
