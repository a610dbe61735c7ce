//! Any text must give results or messages, and every result must read back.

#![no_main]

use std::time::Duration;

use hensel::{ErrorKind, Interpreter, Options};

/// A script that names one of these could touch files.
const FILE_COMMANDS: [&str; 12] =
    ["save", "stringout", "file", "load", "batch", "concat", "open", "stdout", "read_", "write_", "tex", "_string"];

libfuzzer_sys::fuzz_target!(|text: &str| {
    let plain = text.to_ascii_lowercase().replace(['\\', '\n', '\r'], "");
    if FILE_COMMANDS.iter().any(|command| plain.contains(command)) {
        return;
    }
    let options = Options::new().threads(1).timeout(Duration::from_millis(30)).max_memory(50 << 20);
    let mut interpreter = Interpreter::with_options(&options);
    let records = interpreter.run(text).unwrap();
    let quoted: String = records.iter().filter_map(|record| Some(format!("lambda([],{})$", record.result()?))).collect();
    for error in interpreter.run(&quoted).unwrap().iter().filter_map(|record| record.error()) {
        assert!(error.kind() != ErrorKind::Syntax, "{error} in {quoted}");
    }
});
