//! Files and their buffers.

use super::in_own_process;
use crate::io::{Files, Until};
use std::io::SeekFrom;
use std::os::unix::ffi::OsStrExt;
use tempfile::NamedTempFile;

fn open(files: &mut Files, file: &NamedTempFile, mode: &str) -> usize {
    files.open(file.path().as_os_str().as_bytes(), mode.as_bytes()).unwrap()
}

fn read(files: &mut Files, number: usize, until: Until) -> String {
    String::from_utf8(files.read(number, until, |_| false).unwrap()).unwrap()
}

#[test]
fn reads_and_writes_share_one_position() {
    let (mut files, file) = (Files::default(), NamedTempFile::new().unwrap());
    let number = open(&mut files, &file, "w+");
    files.write(number, b"one\ntwo\nthree").unwrap();
    files.seek(number, SeekFrom::Start(0)).unwrap();
    assert_eq!(read(&mut files, number, Until::Newline), "one\n");
    files.write(number, b"TWO").unwrap();
    assert_eq!(read(&mut files, number, Until::Count(3)), "\nth");
    files.seek(number, SeekFrom::Current(-6)).unwrap();
    assert_eq!(read(&mut files, number, Until::End), "TWO\nthree");
    assert_eq!(read(&mut files, number, Until::Count(1)), "");
}

#[test]
fn a_reader_sees_what_was_written_without_a_flush() {
    let (mut files, file) = (Files::default(), NamedTempFile::new().unwrap());
    let (writer, reader) = (open(&mut files, &file, "a"), open(&mut files, &file, "r"));
    let line = "x".repeat(200_000) + "\n";
    line.as_bytes().chunks(777).for_each(|part| files.write(writer, part).unwrap());
    assert!(read(&mut files, reader, Until::Newline) == line);
}

#[test]
fn misuse_gives_an_errno() {
    let (mut files, file) = (Files::default(), NamedTempFile::new().unwrap());
    let number = open(&mut files, &file, "r");
    assert_eq!(files.write(number, b"x").unwrap_err().raw_os_error(), Some(libc::EBADF));
    files.close(number).unwrap();
    assert_eq!(files.close(number).unwrap_err().raw_os_error(), Some(libc::EBADF));
    assert_eq!(files.open(b"/", b"z").unwrap_err().raw_os_error(), Some(libc::EINVAL));
    assert_eq!(files.open(b"/no/such", b"r").unwrap_err().raw_os_error(), Some(libc::ENOENT));
}

#[test]
fn lost_output_is_reported_by_close_or_at_the_end() {
    let mut files = Files::default();
    let [closed, forgotten] = [(); 2].map(|()| files.open(b"/dev/full", b"w").unwrap());
    [closed, forgotten].iter().for_each(|&number| files.write(number, b"x").unwrap());
    files.flush_all();
    assert_eq!(files.close(closed).unwrap_err().raw_os_error(), Some(libc::ENOSPC));
    assert!(files.finish(&[]).unwrap_err().cause.starts_with("cannot write to `/dev/full`"));
}

#[test]
fn a_file_does_not_take_the_place_of_a_closed_standard_stream() {
    in_own_process(|| {
        let (mut files, file) = (Files::default(), NamedTempFile::new().unwrap());
        // SAFETY: nothing else in this process uses them.
        assert_eq!(unsafe { libc::close(0) | libc::close(2) }, 0);
        let [_, writer] = [(); 2].map(|()| open(&mut files, &file, "w+"));
        files.write(writer, b"data").unwrap();
        assert_eq!(files.write(2, b"chatter").unwrap_err().raw_os_error(), Some(libc::EBADF));
        let input = files.read(0, Until::End, |_| false);
        assert_eq!(input.unwrap_err().raw_os_error(), Some(libc::EBADF));
        assert_eq!(std::fs::read(file.path()).unwrap(), b"data");
    });
}
