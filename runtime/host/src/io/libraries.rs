//! The program's open plug-ins, by number.

use std::ffi::{CStr, CString, c_void};

#[derive(Default)]
pub struct Libraries(Vec<Option<Library>>);

struct Library(*mut c_void);

// SAFETY: any thread may use a handle from `dlopen`.
unsafe impl Send for Library {}

impl Drop for Library {
    fn drop(&mut self) {
        // SAFETY: the handle is open, and none of its functions is running.
        unsafe { libc::dlclose(self.0) };
    }
}

fn c_string(bytes: Vec<u8>) -> Result<CString, String> {
    CString::new(bytes).map_err(|_| "a name may not hold the character 0".into())
}

fn or_loader_error(pointer: *mut c_void) -> Result<*mut c_void, String> {
    if !pointer.is_null() {
        return Ok(pointer);
    }
    // SAFETY: the message, if there is one, lasts until this thread's next call of the loader.
    let message = unsafe { libc::dlerror().as_ref().map(|text| CStr::from_ptr(text)) };
    Err(message.map_or("the symbol is null".into(), |text| text.to_string_lossy().into()))
}

impl Libraries {
    /// Gives the lowest free number: the program knows it as a `u24`, which a count would outgrow.
    pub fn open(&mut self, path: Vec<u8>, lazy: bool) -> Result<usize, String> {
        let binding = if lazy { libc::RTLD_LAZY } else { libc::RTLD_NOW };
        // SAFETY: a program that loads a library vouches for it.
        let handle = or_loader_error(unsafe { libc::dlopen(c_string(path)?.as_ptr(), binding) })?;
        let number = self.0.iter().position(Option::is_none).unwrap_or(self.0.len());
        self.0.resize_with(self.0.len().max(number + 1), || None);
        self.0[number] = Some(Library(handle));
        Ok(number)
    }

    pub fn find(&self, number: usize, name: Vec<u8>) -> Result<*mut c_void, String> {
        let library =
            self.0.get(number).and_then(Option::as_ref).ok_or_else(|| not_open(number))?;
        // SAFETY: the handle is open.
        or_loader_error(unsafe { libc::dlsym(library.0, c_string(name)?.as_ptr()) })
    }

    pub fn close(&mut self, number: usize) -> Result<(), String> {
        self.0.get_mut(number).and_then(Option::take).map(drop).ok_or_else(|| not_open(number))
    }
}

fn not_open(number: usize) -> String {
    format!("no library is open as number {number}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_closed_librarys_number_is_used_again() {
        let mut libraries = Libraries::default();
        let open = |libraries: &mut Libraries| libraries.open(b"libc.so.6".into(), true).unwrap();
        assert_eq!([open(&mut libraries), open(&mut libraries)], [0, 1]);
        libraries.close(0).unwrap();
        assert_eq!(libraries.close(0), Err(not_open(0)));
        assert_eq!([open(&mut libraries), open(&mut libraries)], [0, 2]);
    }
}
