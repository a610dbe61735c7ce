//! A folder uses only those above it.

use std::path::Path;

const LAYERS: [&str; 16] = [
    "control",
    "arith",
    "linalg",
    "poly",
    "lift",
    "gcd",
    "factor",
    "rational",
    "eliminate",
    "syntax",
    "expr",
    "display",
    "eval",
    "api",
    "python",
    "cli",
];

fn check(path: &Path, below: &[&str]) {
    if path.is_dir() {
        return path.read_dir().unwrap().for_each(|entry| check(&entry.unwrap().path(), below));
    }
    if path.extension().is_none_or(|own| own != "rs") {
        return;
    }
    let text = std::fs::read_to_string(path).unwrap();
    for (at, _) in text.match_indices("crate::") {
        let rest = &text[at + "crate::".len()..];
        let end = rest.find(|c: char| if rest.starts_with('{') { c == '}' } else { !c.is_alphanumeric() }).unwrap();
        let mut used = rest[..end].split(|c: char| !c.is_alphanumeric());
        assert!(!used.any(|layer| below.contains(&layer)), "{} uses {}", path.display(), &rest[..end]);
    }
}

#[test]
fn no_layer_uses_one_below_it() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    assert_eq!(
        source.read_dir().unwrap().filter(|entry| entry.as_ref().unwrap().path().is_dir()).count(),
        LAYERS.len()
    );
    LAYERS.iter().enumerate().for_each(|(i, layer)| check(&source.join(layer), &LAYERS[i + 1..]));
}
