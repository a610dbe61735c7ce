//! What users store comes back whole.

use std::fs;

use fastrand::Rng;

use crate::{answers, answers_in, hensel, outcome, records_of};

const WORK: &str = r#"a:x+1$ x:5$ r:rat((u+v)^2/3,v,u)$ n:factor(360)$ s:"say \"hi\""$ m:matrix([1,u],[sqrt(8),%i])$ l:[n,lambda([t],t/2-1)]$
    f(p,[q]):=block([k:0],for i:1 step 2 thru p while k<9 do if not i=3 then k:k-i/(2*p) else k:-(k+1),[k,q])$
    T[j]:=j^2$ T[3]$ h[u,1]:7$ factor_method:ez$ ratvars(v,u)$ modulus:7$"#;
const QUESTIONS: &str =
    "a; x; r; r^2; n; s; m; l; l[2](4); f(7,1); T[4]; h[u,1]; [factor_method,ratvars,modulus]; values; functions;";

#[test]
fn saved_work_loads_to_the_same_values_functions_and_options() {
    let folder = tempfile::tempdir().unwrap();
    let before =
        answers_in(folder.path(), &format!("{WORK} save(\"work.mac\")$ stringout(\"all.mac\",all)$ {QUESTIONS}"));
    assert!(before.len() == 15 && before.iter().all(|answer| !answer.starts_with("error")), "{before:?}");
    assert_eq!(answers_in(folder.path(), &format!("load(\"work.mac\")$ {QUESTIONS}")), before);
    assert_eq!(answers_in(folder.path(), &format!("load(all)$ {QUESTIONS}")), before);
}

#[test]
fn a_failed_save_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let found =
        answers_in(folder.path(), "a:1$ save(\"work.mac\")$ save(\"work.mac\",a,unknown); save(\"no/such.mac\");");
    assert!(found[0].contains("argument 3") && found[1].contains("cannot write"));
    assert_eq!(fs::read_to_string(folder.path().join("work.mac")).unwrap(), "a:1$\n");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn scripts_load_others_relative_to_themselves() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("lib")).unwrap();
    fs::write(folder.path().join("lib/outer.mac"), "load(\"inner\")$").unwrap();
    fs::write(folder.path().join("lib/inner.mac"), "x^2-1; b:factor(%)$\n1/0;").unwrap();
    let (_, text, errors) =
        outcome(hensel().current_dir(&folder).args(["--keep-going", "-e", "load(\"lib/outer.mac\"); b"]));
    assert!(text == "(x-1)*(x+1)\n" && errors.contains("inner.mac:2:2"), "{errors}");
}

#[test]
fn writefile_records_the_transcript() {
    let folder = tempfile::tempdir().unwrap();
    hensel()
        .current_dir(&folder)
        .write_stdin("display2d:false$ writefile(\"log\")$ print(1)+1; closefile()$ 3;")
        .assert()
        .success();
    assert_eq!(
        fs::read_to_string(folder.path().join("log")).unwrap(),
        "(C3) print(1)+1;\n1\n(D3) 2\n(C4) closefile()$\n"
    );
}

/// Format 1, which every later release must read.
const LEARNED: &str = "hensel polyfact 1\nclass 1000000 1 4 0 0\nhistory 100111 5\nend 2\n";

#[test]
fn polyfact_refuses_a_damaged_or_newer_file_and_keeps_what_it_knew() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("good"), LEARNED).unwrap();
    let faults = [
        (LEARNED.replace("polyfact 1", "polyfact 2"), "format 2"),
        (LEARNED.replace(" 5", " x"), "line 3 is damaged"),
        (LEARNED.replace("end 2\n", ""), "cut short"),
        (LEARNED.replace("history 100111 5\n", ""), "2 records"),
        (String::new(), "does not start"),
    ];
    for (text, reason) in faults {
        fs::write(folder.path().join("bad"), text).unwrap();
        let found =
            answers_in(folder.path(), "polyfact_load(\"good\")$ polyfact_load(\"bad\"); polyfact_save(\"copy\")$");
        assert!(found[0].contains(reason), "{found:?}");
        assert_eq!(fs::read_to_string(folder.path().join("copy")).unwrap(), LEARNED);
    }
}

#[test]
fn polyfact_learns_unless_it_is_frozen() {
    let folder = tempfile::tempdir().unwrap();
    let work = "factor(expand((x^2+y^2+1)*(x^3*y^2+y^5+x^4))),factor_method:polyfact$";
    answers_in(
        folder.path(),
        &format!(
            "polyfact_learning:false$ {work} polyfact_save(\"frozen\")$ polyfact_learning:true$ {work} polyfact_save(\"learned\")$"
        ),
    );
    let [frozen, learned] = ["frozen", "learned"].map(|name| fs::read_to_string(folder.path().join(name)).unwrap());
    assert!(frozen == "hensel polyfact 1\nend 0\n" && learned.contains("class ") && learned.contains("history "));
}

#[test]
fn factored_and_rational_values_load_with_their_looks() {
    let folder = tempfile::tempdir().unwrap();
    let work = "p:factor(1-x^2)$ q:factor(-x-1)$ r:factor((1-x^2)/(2*y+2))$ s:sqfr(1-x^2)$ t:z+f(p,factor(12))$
        m:matrix([p,q,factor(360)],[rat((x+1)^2/y,y,x),rat(x+sqrt(2))^3,rat(1/(9*x-y))])$ n:rat(matrix([9]))$ e:p=rat(x+9)$
        define(g(x),rat(x+1))$ x:5$";
    let questions = "p; q; r; s; t; m; m^2; rhs(e)^2; g(u)^2; ev(determinant(n),modulus:7);";
    let before = answers_in(folder.path(), &format!("{work} save(\"work.mac\")$ {questions}"));
    assert_eq!(before[..2], ["-(x-1)*(x+1)", "-(x+1)"]);
    assert_eq!(answers_in(folder.path(), &format!("modulus:7$ load(work)$ modulus:false$ {questions}")), before);
}

#[test]
fn saving_nothing_leaves_the_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("work.mac"), "a:1$\n").unwrap();
    let records = records_of(hensel().current_dir(&folder), "save(\"work.mac\"); stringout(\"work.mac\",values);");
    assert!(records.iter().all(|record| record["notes"][0].as_str().unwrap().contains("nothing to write")));
    assert!(records.iter().all(|record| record["result"] == "\"work.mac\""));
    assert_eq!(fs::read_to_string(folder.path().join("work.mac")).unwrap(), "a:1$\n");
}

#[cfg(unix)]
#[test]
fn saving_respects_permissions_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    ["locked", "first"].iter().for_each(|name| fs::write(path(name), "the old, longer text").unwrap());
    fs::set_permissions(path("locked"), fs::Permissions::from_mode(0o444)).unwrap();
    fs::hard_link(path("first"), path("second")).unwrap();
    symlink("absent", path("dangling")).unwrap();
    let found = answers_in(folder.path(), "a:1$ save(\"locked\"); save(\"second\")$ save(\"dangling\")$");
    assert!(found.len() == 1 && found[0].contains("read-only") && path("dangling").is_symlink(), "{found:?}");
    let texts = ["locked", "first", "absent"].map(|name| fs::read_to_string(path(name)).unwrap());
    assert_eq!(texts, ["the old, longer text", "a:1$\n", "a:1$\n"]);
    assert_eq!(folder.path().read_dir().unwrap().count(), 5);
}

#[test]
fn a_script_in_another_folder_loads_what_it_saved() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("lib")).unwrap();
    fs::write(folder.path().join("lib/s.mac"), "a:stale$").unwrap();
    fs::write(folder.path().join("lib/main.mac"), "load(\"s.mac\")$ a; a:1$ save(\"s.mac\")$ kill(a)$ load(s)$ a;")
        .unwrap();
    let run = || outcome(hensel().current_dir(&folder).args(["-q", "lib/main.mac"]));
    assert_eq!(run(), (0, "stale\n1\n".into(), String::new()));
    assert!(run().2.contains("and not s.mac in the working folder"));
}

#[cfg(target_os = "linux")]
#[test]
fn writefile_reports_a_full_disk() {
    let found = crate::answers("writefile(\"/dev/full\")$ 1; 2;");
    assert!(found[0].contains("cannot write /dev/full") && found[1] == "2", "{found:?}");
    let (status, text, errors) = outcome(hensel().args(["-e", "writefile(\"/dev/full\")"]));
    assert!(status == 1 && text == "done\n" && errors.contains("cannot write"));
}

#[test]
fn a_lisp_file_is_refused_but_a_script_saved_under_such_a_name_loads() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("real.lisp"), ";;; A comment\n(defun f (x) x)\n").unwrap();
    let found =
        crate::answers_in(folder.path(), r#"a:3$ save("own.lisp")$ kill(a)$ load("own.lisp")$ a; load("real.lisp");"#);
    assert_eq!(found[0], "3");
    assert!(found[1].contains("is Lisp"), "{found:?}");
}

#[test]
fn load_looks_in_the_folders_of_the_search_path() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("lib")).unwrap();
    fs::write(folder.path().join("lib/own.mac"), "a:1$").unwrap();
    let script = r#"load(own); file_search_lisp:cons("lib/###.lisp",file_search_lisp)$
        file_search_maxima:append(["lib/###.{mac,mc}"],file_search_maxima)$ load(own)$ a;"#;
    let found = answers_in(folder.path(), script);
    assert!(found.len() == 2 && found[0].contains("cannot read own") && found[1] == "1", "{found:?}");
}

/// Only the superuser may give a file away; for others, the test holds the owners that the file got by itself.
#[cfg(unix)]
#[test]
fn saving_keeps_the_owner_and_the_group() {
    use std::os::unix::fs::{MetadataExt, chown};
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.mac");
    fs::write(&path, "old").unwrap();
    chown(&path, Some(1234), Some(4321)).unwrap_or_default();
    let owners = || path.metadata().map(|file| (file.uid(), file.gid())).unwrap();
    let before = owners();
    answers_in(folder.path(), "a:1$ save(\"work.mac\")$");
    assert_eq!((owners(), fs::read_to_string(&path).unwrap()), (before, "a:1$\n".into()));
}

/// A statement for a random value that arithmetic can take.
fn scalar(rng: &mut Rng, depth: usize) -> String {
    const LEAVES: [&str; 14] = [
        "x",
        "y",
        "z",
        "2",
        "-3",
        "1/3",
        "float(1/4)",
        "float(-1/3)",
        "bfloat(-1/7)",
        "ev(bfloat(%pi),fpprec:30)",
        "%i",
        "%pi",
        "sqrt(2)",
        "a[1]",
    ];
    const FORMS: [&str; 24] = [
        "(A+B)",
        "(A+B)",
        "(A-B)",
        "A*B",
        "A*B",
        "A/(B+7)",
        "(A)^2",
        "sqrt(A)",
        "%e^(A)",
        "x^(A)",
        "f(A,B)",
        "sin(A)",
        "b[A]",
        "(x . (A))",
        "(y^^2+A)",
        "'diff(g(x,A),x)",
        "'sum(h(k)*(A),k,1,n)",
        "rat(A)",
        "rat(A+B,y,x)",
        "factor(A*x+x)",
        "expand((A+x)*(B+y))",
        "ratsimp(A+B)",
        "sqfr(A)",
        "taylor(exp(t)*(A),t,0,2)",
    ];
    if depth == 0 {
        return rng.choice(LEAVES).unwrap().into();
    }
    let [a, b] = [depth - 1, rng.usize(..depth)].map(|depth| scalar(rng, depth));
    rng.choice(FORMS).unwrap().replace('A', &a).replace('B', &b)
}

#[test]
fn load_after_save_is_the_identity() {
    const HOLDERS: [&str; 12] = [
        "A",
        "A",
        "A",
        "A",
        "[A,\"s\\\"\",[B]]",
        "{A,B}",
        "matrix([A,B])",
        "A=B",
        "A<B",
        "lambda([u],''(A)+u)",
        "factor(-360)*[A]",
        "rat(matrix([A,9]))",
    ];
    let seed = std::env::var("PROGRAM_SEED").map_or(1, |seed| seed.parse().unwrap());
    let (mut rng, folder, count) = (Rng::with_seed(seed), tempfile::tempdir().unwrap(), 600);
    let mut value = |i: usize| {
        let [a, b] = [1 + i % 3, 1].map(|depth| scalar(&mut rng, depth));
        rng.choice(HOLDERS).unwrap().replace('A', &a).replace('B', &b)
    };
    let known = ["rat(%e^(x+float(1/4)))", "factor(x*f(float(1/4))+x)", "rat(x+x.y)"].map(String::from);
    let values = Vec::from_iter(known.into_iter().chain((0..count).map(&mut value)));
    let work: String = values.iter().enumerate().map(|(i, value)| format!("v{i}:0$ v{i}:{value}$\n")).collect();
    // A look shows in the print, and in what arithmetic makes of it.
    let questions: String =
        (0..values.len()).map(|i| format!("[v{i},ratp(v{i}),taylorinfo(v{i}),errcatch(v{i}*(w+1))];\n")).collect();
    let answers = |script: String| {
        let all = answers_in(folder.path(), &format!("{script} \"start\"; {questions}"));
        // The body of a function is not simplified when it is read, so a factor -1 may stay spelled out there.
        let respelled =
            |answer: &String| if answer.contains("lambda") { answer.replace("(-1)*", "-") } else { answer.clone() };
        Vec::from_iter(all[all.len() - values.len() - 1..].iter().map(respelled))
    };
    let (before, after) = (answers(format!("{work} save(\"work.mac\")$")), answers("load(\"work.mac\")$".into()));
    assert!(before[0] == "\"start\"" && before.iter().filter(|answer| answer.starts_with("[0,")).count() < count / 8);
    let changed = Vec::from_iter(values.iter().zip(&before[1..]).zip(&after[1..]).filter(|((_, old), new)| old != new));
    assert!(changed.is_empty(), "{} changed: {:#?}", changed.len(), &changed[..changed.len().min(12)]);
}

#[test]
fn what_is_read_from_stored_terms_is_what_their_spelling_gives() {
    let script = "names:makelist(concat(u,i),i,40)$ known:makelist(random(99)-50,40)$
        row():=block([c:makelist(random(19)-9,40)],expand((c.names-c.known)/3))$
        is(map(rhs,linsolve(makelist(row(),40),names))=known);
        errcatch(linsolve([expand(row()+u1*u2)],names)); errcatch(linsolve([expand(row()+1/u1)],names));
        long():=sum(sum((random(2^300)+1)*x^i*y^j,i,0,5),j,0,5)$ [f,g]:[long(),long()]$
        is(length(sublist(args(factor(expand(f*g))),lambda([p],hipow(p,x)=5)))=2);
        p:expand((x+y+1)^9)$ q:expand((x+1)^20*y)$ h:expand((x+1)^20-y)$
        sort([z,p,y,q,x,h])=[x,h,y,q,p,z]$ is(%);";
    assert_eq!(answers(script), ["true", "[]", "[]", "true", "true"]);
}
