//! The Rust program of each release builds and runs as it was written.

macro_rules! programs {
    ($($name:ident: $file:literal,)*) => {
        $(mod $name {
            include!($file);

            #[test]
            fn runs() {
                main().unwrap();
            }
        })*

        #[test]
        fn every_release_is_listed() {
            let releases = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released")).unwrap();
            assert_eq!(releases.count(), [$($file),*].len());
        }
    };
}

programs! {
    first: "../released/c0c7a57/library.rs",
    second: "../released/8f54535/library.rs",
}
