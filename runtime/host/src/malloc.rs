//! Copies that C code owns, in the C library's memory.

/// A copy for C to `free`, followed by a zero byte; or null if there is no room.
pub fn malloc_copy<T: Copy>(items: &[T]) -> *mut T {
    // SAFETY: the new block has room for the items, and is aligned for any C type.
    unsafe {
        let copy = libc::calloc(size_of_val(items) + 1, 1).cast::<T>();
        if !copy.is_null() {
            copy.copy_from_nonoverlapping(items.as_ptr(), items.len());
        }
        copy
    }
}
