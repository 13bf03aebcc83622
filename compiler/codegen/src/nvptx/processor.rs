//! The GPUs that `-mcpu` can name.

use std::fmt;
use std::str::FromStr;

/// Each compute capability, and the PTX version to write for it: the oldest that knows the
/// processor, so that old drivers can load it, but no older than 6.3.
const PROCESSORS: [(u32, u32); 16] = [
    (35, 63),
    (37, 63),
    (50, 63),
    (52, 63),
    (53, 63),
    (60, 63),
    (61, 63),
    (62, 63),
    (70, 63),
    (72, 63),
    (75, 63),
    (80, 70),
    (86, 71),
    (87, 74),
    (89, 78),
    (90, 78),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Processor {
    pub(super) capability: u32,
    pub(super) ptx_version: u32,
}

/// Its PTX runs on a GTX 1080, and on every later GPU.
impl Default for Processor {
    fn default() -> Processor {
        Processor { capability: 61, ptx_version: 63 }
    }
}

impl Processor {
    /// What `-mcpu` names, or else the default.
    pub fn named(name: Option<&str>) -> Result<Processor, String> {
        name.map_or_else(|| Ok(Processor::default()), str::parse)
    }
}

impl fmt::Display for Processor {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "sm_{}", self.capability)
    }
}

impl FromStr for Processor {
    type Err = String;

    fn from_str(name: &str) -> Result<Processor, String> {
        let all = PROCESSORS.map(|(capability, ptx_version)| Processor { capability, ptx_version });
        all.into_iter().find(|processor| processor.to_string() == name).ok_or_else(|| {
            let names = all.map(|processor| processor.to_string()).join(", ");
            format!("unknown GPU `{name}`; for nvptx, -mcpu takes {names}")
        })
    }
}
