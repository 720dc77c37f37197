//! What the fuzz targets share.

use std::path::PathBuf;

/// Splits a text into files. Each starts with a form feed and a line with its name.
pub fn files_in(text: &str) -> Vec<(&str, &str)> {
    text.split('\u{c}').filter_map(|file| file.split_once('\n')).collect()
}

/// The input as a file, in a folder of this process, for readers that take a path.
pub fn as_file(bytes: &[u8]) -> PathBuf {
    let folder = std::env::temp_dir().join(format!("jps-fuzz-{}/a/b", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("input"), bytes).unwrap();
    folder.join("input")
}

/// Whether an XML file has only relative paths that lead downwards, so that reading it opens nobody else's files.
pub fn stays_in_its_folder(bytes: &[u8]) -> bool {
    let text = jps_input::decode(bytes).replace('\\', "/").replace("</", "<").replace("/>", ">");
    let is_absolute = |(at, _)| !text[..at].ends_with(char::is_alphanumeric);
    !text.contains("..") && !text.contains("&#") && !text.match_indices('/').any(is_absolute)
}

/// Keeps parallel work on the thread that the fuzzer watches.
pub fn on_this_thread() {
    let _ = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global();
}
