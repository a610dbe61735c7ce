//! The transcripts of the scripts, with only the times masked.

use crate::{hensel, outcome};

fn transcript(name: &str) -> String {
    let (status, text, errors) =
        outcome(hensel().current_dir(env!("CARGO_MANIFEST_DIR")).arg(format!("scripts/{name}.mac")));
    assert_eq!(status, 0, "{errors}");
    text
}

macro_rules! snapshots {
    ($($test:ident),*) => {$(
        #[test]
        fn $test() {
            let name = stringify!($test).replace('_', "-");
            insta::with_settings!({
                snapshot_path => "../../snapshots",
                prepend_module_to_snapshot => false,
                omit_expression => true,
                filters => vec![(r"TIME = [0-9.]+ MSEC", "TIME = ... MSEC")],
            }, { insta::assert_snapshot!(name.as_str(), transcript(&name)) });
        }
    )*};
}

snapshots!(
    wang_rothschild_1975,
    wang_1978,
    claybrook_1974,
    explain_wang_rothschild_1975,
    explain_wang_1978,
    explain_sasaki_inaba,
    explain_lenstra,
    explain_polyfact,
    explain_auto,
    lecture,
    polyfact_experiments,
    polyfact_variance,
    circuit,
    runge_kutta,
    robot,
    double_pendulum,
    stiffness,
    tour
);

#[test]
fn table_1_has_a_row_for_each_polynomial() {
    let text = transcript("wang-1978-table-1");
    assert_eq!(text.lines().filter(|line| line.starts_with('|')).count(), 2 + 15);
    assert!(text.contains("ez/eez") && text.contains("The methods that finished agree."));
}

#[test]
fn table_5_has_a_row_for_each_polynomial() {
    let text = transcript("polyfact-table-5");
    assert_eq!(text.lines().filter(|line| line.starts_with('|')).count(), 2 + 10);
    assert!(text.contains("polyfact/ez") && text.contains("The methods that finished agree."));
}

#[test]
fn polyfact_factors_all_of_its_appendix_with_and_without_learning() {
    let script = "load(\"scripts/claybrook-1974.mac\")$
        is_missed(i):=factor(A[i])#ev(factor(A[i]),factor_method:polyfact)$
        sublist(makelist(i,i,73),is_missed); sublist(makelist(i,i,73),lambda([i],polyfact_reset(),is_missed(i)));";
    assert_eq!(crate::answers_in(env!("CARGO_MANIFEST_DIR").as_ref(), script), ["[]", "[]"]);
}

#[test]
fn each_appendix_is_factored_by_its_own_papers_method() {
    for (name, method) in [("wang-rothschild-1975", "ez"), ("wang-1978", "eez"), ("claybrook-1974", "polyfact")] {
        let script = std::fs::read_to_string(format!("{}/scripts/{name}.mac", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let own = format!("factor_method:{method}$ linenum:0$ {script}");
        assert_eq!(crate::answers(own.clone()), crate::answers(script));
        let line = |pair: &[serde_json::Value]| {
            let doubt = if pair[1]["notes"].is_array() { "  (with a note of doubt)" } else { "" };
            format!("({}) {}{doubt}\n", pair[1]["label"].as_str().unwrap(), pair[1]["result"].as_str().unwrap())
        };
        let mut records = crate::records_of(&mut hensel(), own);
        records.retain(|record| record["result"].is_string());
        // Each polynomial is shown before its factors.
        let factors: String = records.chunks(2).map(line).collect();
        insta::with_settings!({ snapshot_path => "../../snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(format!("{name}-by-{method}"), factors)
        });
    }
}
