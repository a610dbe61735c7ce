//! What Cargo cannot check about the layers: the order of the folders within a crate.

use std::path::{Path, PathBuf};

/// Each uses only those before it.
const ORDERS: [(&str, &[&str]); 2] = [
    ("crates/algebra/src", &["poly", "lift", "gcd", "factor", "rational", "eliminate", "waves"]),
    ("src", &["api", "notebook", "python", "cli"]),
];

/// The Rust files at or below a path, with their texts.
fn sources(path: PathBuf) -> Vec<(PathBuf, String)> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|ending| ending == "rs") => {
            vec![(path.clone(), std::fs::read_to_string(path).unwrap())]
        }
        Err(_) => Vec::new(),
    }
}

#[test]
fn no_folder_uses_a_later_one() {
    for (root, folders) in ORDERS {
        for (place, folder) in folders.iter().enumerate() {
            let files = sources(Path::new(root).join(folder));
            assert!(!files.is_empty(), "{folder}");
            for ((path, text), later) in itertools::iproduct!(&files, &folders[place + 1..]) {
                assert!(!text.contains(&format!("crate::{later}")), "{} uses {later}", path.display());
            }
        }
    }
}

#[test]
fn no_built_in_uses_another() {
    let files = sources("crates/eval/src/builtins".into());
    assert!(files.len() > 50);
    for (path, text) in files.iter().filter(|(path, _)| !path.ends_with("mod.rs")) {
        let is_declaration = |line: &str| line.contains("TABLE") || line.contains("FUSION");
        let shared = text.lines().filter(|line| line.trim_start().starts_with("pub") && !is_declaration(line));
        assert_eq!(Vec::from_iter(shared), [""; 0], "{}", path.display());
    }
}

#[test]
fn only_the_host_and_the_front_ends_touch_the_system() {
    let is_host = |path: &Path| path.iter().any(|part| part == "host") || !path.iter().any(|part| part == "src");
    for (path, text) in sources("crates".into()).iter().filter(|(path, _)| !is_host(path)) {
        let code = text.split("mod tests {").next().unwrap();
        let calls = ["std::fs", "std::thread", "time::Instant", "SystemTime", "rayon", ".is_file()", ".exists()"];
        assert_eq!(calls.into_iter().find(|call| code.contains(call)), None, "{}", path.display());
    }
}
