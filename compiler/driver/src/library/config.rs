//! `bendc config`: what `cc` needs to use Bend objects. The headers and the runtime live inside
//! `bendc`, so it first copies them to a cache folder that is named after their contents.

use crate::cli::ConfigArgs;
use crate::failure::Failure;
use crate::{link, output};
use bend_runtime::{C_HEADER, PLUGIN_HEADER, PLUGIN_LINKER_FLAGS};
use std::env;
use std::fs::{self, DirBuilder};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::{Path, PathBuf};

const ARCHIVE: &str = "libbend_runtime.a";

fn files() -> [(&'static str, &'static [u8]); 3] {
    [
        ("bend.h", C_HEADER.as_bytes()),
        ("bend_plugin.h", PLUGIN_HEADER.as_bytes()),
        (ARCHIVE, link::RUNTIME_ARCHIVE),
    ]
}

pub fn config(args: &ConfigArgs) -> Result<u8, Failure> {
    let folder = unpack()?;
    let folder = folder.display();
    let flags = [
        (args.cflags, format!("-I{folder}")),
        (args.libs, format!("{folder}/{ARCHIVE} -pthread -ldl")),
        (args.reference_plugins, PLUGIN_LINKER_FLAGS.join(" ")),
    ];
    let wanted: Vec<_> =
        flags.into_iter().filter_map(|(wanted, flags)| wanted.then_some(flags)).collect();
    output::print(format!("{}\n", wanted.join(" ")).as_bytes())?;
    Ok(0)
}

/// Returns the first cache folder that works.
fn unpack() -> Result<PathBuf, String> {
    // SAFETY: it only reads this process's identity.
    let user = unsafe { libc::geteuid() };
    let in_variable = |name, rest: &str| env::var_os(name).map(|base| Path::new(&base).join(rest));
    let temporary = format!("bendc-cache-{user}");
    let caches = [
        in_variable("XDG_CACHE_HOME", "bendc"),
        in_variable("HOME", ".cache/bendc"),
        in_variable("TMPDIR", &temporary),
        Some(Path::new("/tmp").join(&temporary)),
    ];
    let mut problems = String::new();
    for cache in caches.into_iter().flatten().filter(|cache| survives_the_shell(cache)) {
        match unpack_in(&cache, user) {
            Ok(folder) => return Ok(folder),
            Err(problem) => problems += &format!("\n{problem}"),
        }
    }
    Err(format!("there is no folder for the runtime's files; set XDG_CACHE_HOME to one{problems}"))
}

/// The flags are used as `$(bendc config ...)`, unquoted, from any folder.
fn survives_the_shell(path: &Path) -> bool {
    let is_plain = |c: char| c.is_alphanumeric() || "/._-+@".contains(c);
    path.is_absolute() && path.to_str().is_some_and(|path| path.chars().all(is_plain))
}

fn unpack_in(cache: &Path, user: u32) -> Result<PathBuf, String> {
    let create = |folder: &Path| {
        let made = DirBuilder::new().recursive(true).mode(0o700).create(folder);
        let owner = made.and_then(|()| fs::symlink_metadata(folder));
        match owner.map_err(|error| format!("cannot make `{}`: {error}", folder.display()))?.uid() {
            owner if owner == user => Ok(()),
            // Its owner could put other code into the programs that we link.
            _ => Err(format!("`{}` belongs to another user", folder.display())),
        }
    };
    let mut hasher = DefaultHasher::new();
    files().hash(&mut hasher);
    let folder = cache.join(format!("{}-{:016x}", env!("CARGO_PKG_VERSION"), hasher.finish()));
    create(cache)?;
    create(&folder)?;
    for (name, contents) in files() {
        let path = folder.join(name);
        if !fs::read(&path).is_ok_and(|existing| existing == contents) {
            output::write(&path, contents, output::DATA)?;
        }
    }
    Ok(folder)
}
