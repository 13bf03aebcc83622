//! The C interface: the functions of `runtime/include/bend.h`, which documents them, and the two
//! that a program's generated wrappers call.
//!
//! Pointer parameters that may be null are `Option`s of references. Where a function is `unsafe`,
//! its contract is that an array has as many items as its count says.

mod calls;
mod context;
mod data;
mod error;
mod handles;
mod lists;
mod numbers;
mod operands;
mod session;
mod snapshot;

use error::{Error, Outcome};
use std::mem::MaybeUninit;
use std::slice;

/// The text of `bend.h`.
pub const C_HEADER: &str = include_str!("../../../include/bend.h");
/// The text of `bend_plugin.h`.
pub const PLUGIN_HEADER: &str = include_str!("../../../include/bend_plugin.h");

/// Where a function writes a result.
type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

fn required<T>(pointer: Option<T>, name: &str) -> Outcome<T> {
    pointer.ok_or_else(|| Error::bad_argument(format!("`{name}` is a null pointer")))
}

/// # Safety
/// Unless it is null, `items` points to `count` of them.
unsafe fn array<'a, T>(items: *const T, count: usize, name: &str) -> Outcome<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    required((!items.is_null()).then_some(()), name)?;
    if count > isize::MAX as usize / size_of::<T>() {
        return Err(Error::bad_argument(format!("`{name}` cannot have {count} items")));
    }
    // SAFETY: as the caller says.
    Ok(unsafe { slice::from_raw_parts(items, count) })
}

/// A copy for the caller to `free`, followed by a zero byte.
fn hand_over<T: Copy>(items: &[T]) -> Outcome<*mut T> {
    let copy = crate::malloc::malloc_copy(items);
    if copy.is_null() { Err(crate::fault::Fault::memory_refused().into()) } else { Ok(copy) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn bend_free(memory: *mut libc::c_void) {
    // SAFETY: it came from `hand_over`, or is null.
    unsafe { libc::free(memory) }
}
