//! Makes a readback that outgrows memory a fault: a net that shares its parts can be far larger as
//! a term.

use crate::fault::Fault;
use crate::halt::Aborted;
use crate::memory::{Charge, has_address_space};
use crate::worker::Worker;

/// A table's spare capacity and the work lists beside it, as a multiple of its entries.
const OVERHEAD: usize = 3;
/// The readback of most results is smaller than this, and makes no system call.
const BETWEEN_CHECKS: usize = 64 << 10;
/// For what comes before the next check, and for `malloc`, which asks for more than it needs.
const MARGIN: usize = 2 << 20;

pub struct Allowance<'a> {
    worker: &'a Worker,
    charge: Charge<'a>,
    spent: usize,
    /// The stretch of `spent`, and the budget's use, when the address space was last checked.
    checked_at: (usize, usize),
}

impl Allowance<'_> {
    pub fn new(worker: &Worker) -> Allowance<'_> {
        let charge = Charge::new(&worker.runtime().budget);
        Allowance { worker, charge, spent: 0, checked_at: (0, 0) }
    }

    /// Accounts for one more entry of a table.
    pub fn spend(&mut self, bytes: usize) -> Result<(), Aborted> {
        self.spent += bytes * OVERHEAD;
        let covered = self.charge.cover(self.spent).and_then(|()| self.check_address_space());
        covered.map_err(|fault| self.worker.abort(fault))
    }

    /// Under `ulimit -v` the system refuses before the cap does, and a table that cannot grow ends
    /// the process. So whenever the tables or the heap have grown, the tables must have room to double.
    fn check_address_space(&mut self) -> Result<(), Fault> {
        let now = (self.spent / BETWEEN_CHECKS, self.worker.runtime().budget.used());
        if now.0 == 0 || now == self.checked_at {
            return Ok(());
        }
        self.checked_at = now;
        has_address_space(self.spent + MARGIN).then_some(()).ok_or_else(Fault::memory_refused)
    }
}
