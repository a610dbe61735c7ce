//! What was written against a release keeps working. Each has a folder in `tests/released`, which is never edited.

use std::fs;
use std::path::{Path, PathBuf};

use crate::answers_in;

fn releases() -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released");
    folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn every_example_of_every_release_gives_its_result() {
    let mut wrong = Vec::new();
    for release in releases() {
        let examples = fs::read_to_string(release.join("examples.tsv")).unwrap();
        assert!(examples.lines().count() > 100);
        for (statements, expected) in examples.lines().map(|line| line.split_once('\t').unwrap()) {
            // An example may write over the release's stored files.
            let folder = tempfile::tempdir().unwrap();
            for file in release.read_dir().unwrap().map(Result::unwrap).filter(|file| file.path().is_file()) {
                fs::write(folder.path().join(file.file_name()), fs::read(file.path()).unwrap()).unwrap();
            }
            let found = answers_in(folder.path(), &format!("{statements};"));

            let is_right = |last: &String| last == expected || expected.is_empty();
            if found.iter().any(|answer| answer.starts_with("error: ")) || !found.last().is_none_or(is_right) {
                wrong.push(format!("{statements} gives {found:?}, and not {expected}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
