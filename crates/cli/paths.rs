//! Keeping outputs off the inputs.

use std::path::{Path, PathBuf};

use jps_input::{Fault, OutputFile};

/// Refuses an output that is an input or another output, under whatever name.
pub fn check_apart(
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    outputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), Fault> {
    let identity = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or(path.to_owned());
    let mut taken: Vec<PathBuf> = inputs.into_iter().map(|input| identity(input.as_ref())).collect();
    for output in outputs.into_iter().filter(|output| !OutputFile::is_device(output.as_ref())) {
        let output = output.as_ref();
        if taken.contains(&identity(output)) {
            let message = format!("{} would be written over: it is an input, or another output", output.display());
            return Err(Fault::error(message).help("give the output another name"));
        }
        taken.push(identity(output));
    }
    Ok(())
}
