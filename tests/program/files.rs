//! Streams, tables in files, and results for other programs.

use std::fs;
use std::path::Path;

use crate::{answers_in, check, hensel, outcome};

fn content(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap()
}

fn printed(script: &str) -> String {
    let (status, text, errors) = outcome(hensel().args(["-e", script]));
    assert!(status == 0, "{errors}");
    text
}

#[test]
fn a_stream_writes_at_once_and_reads_back() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"s:openw("log")$ printf(s,"~a",x^2)$ freshline(s)$ freshline(s)$ close(s)$ printf(s,"late");
        tex(1/x,opena("log"))$ r:openr("log")$ [readline(r),stringp(readline(r)),readline(r)]; newline(r);
        openr("none");"#;
    let found = answers_in(folder.path(), script);
    assert_eq!(content(folder.path(), "log"), "x^2\n$$\\frac{1}{x}$$\n");
    assert!(found[0].contains("an open stream") && found[1] == r#"["x^2",true,false]"#, "{found:?}");
    assert!(found[2].contains("is for reading") && found[3].contains("cannot read none"), "{found:?}");
}

#[test]
fn diverted_output_is_written_unless_a_statement_fails() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"with_stdout("outer",print(1),with_stdout("inner",print(2)),printf(true,"3"))$
        with_stdout("inner",print(4),1/0); catch(with_stdout("thrown",print(5),throw(6)));
        file_output_append:true$ with_stdout("thrown",print(7))$"#;
    assert_eq!(answers_in(folder.path(), script), ["error: division by zero", "6"]);
    assert_eq!(["outer", "inner", "thrown"].map(|name| content(folder.path(), name)), ["1\n3", "2\n", "5\n7\n"]);
}

#[test]
fn a_table_comes_back_whole_under_each_separator() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"m:matrix([1,-2,x-1/3],[f(a,b),"s, t;|\"",a=b],[[1,2],a.b,sqrt(2)],["12",n/a,f("a,b",")")])$ x:5$
        makelist((write_data(m,"table",by),is(read_matrix("table",by)=m)),by,[space,tab,comma,semicolon,pipe]);"#;
    assert_eq!(answers_in(folder.path(), script), ["[true,true,true,true,true]"]);
}

#[test]
fn a_table_is_read_as_saved_or_refused() {
    let cases: &[(&[u8], &str)] = &[
        (b"\xef\xbb\xbf1, 0.5\r\n\r\n,\r\nx,-1e2\r\n", "matrix([1,1/2],[x,-100])"),
        (b"1,2\r3,4", "matrix([1,2],[3,4])"),
        (b"1;2\n3;4\n", "matrix([1,2],[3,4])"),
        (b"1\t2\nf(a,b)\t4\n", "matrix([1,2],[f(a,b),4])"),
        (b"sep=|\n# made by hand\n1|2|\n3||\n", "matrix([1,2],[3,false])"),
        (b"1,2,\n3,4,\n", "matrix([1,2],[3,4])"),
        (b"1,\t2\n", "matrix([1,2])"),
        (b"\"1\",\"-2.5\",x,\"x\",\"a \"\"b\"\", c\"\n", r#"matrix([1,-5/2,x,"x","a \"b\", c"])"#),
        (b"\"1/2\",\"x^2\",\"f(a,b)\",\"two words\"\n", "matrix([1/2,x^2,f(a,b),\"two words\"])"),
        (b"1,5;2,250\n1.234,5;50%\n", "matrix([3/2,9/4],[2469/2,1/2])"),
        (b"\"1,234\",0.5,1.234\n", "matrix([1234,1/2,617/500])"),
        (b"1,234;2\n", "line 1 has `1,234` in column 1, whose mark may group"),
        (b"1,2\n\n3,n/a\n", "line 3 has `n/a` in column 2, which may stand for a missing"),
        (b"n+1,n/a\n", "matrix([n+1,n/a])"),
        (b"1,2024-01-02\n", "column 2, which looks like a date"),
        (b"1,(3)\n", "may be a negative number"),
        (b"town,size\nNew York,1.5\n", "matrix([town,size],[\"New York\",3/2])"),
        (b"Yearly report,\n1,2\n", "line 1 has `Yearly report`"),
        (b"1,2\n3\n", "row 2 is not as long"),
        (b"1,2\n3,x:4\n", "line 2 has `x:4`"),
        (b"1,2]+[3\n", "line 1 has"),
    ];
    for &(bytes, expected) in cases {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("table.csv"), bytes).unwrap();
        let found = answers_in(folder.path(), "read_matrix(\"table.csv\");");
        assert!(found[0].contains(expected), "{found:?} for {expected}");
    }
}

#[test]
fn fortran_divides_reals_and_keeps_its_brackets() {
    assert_eq!(
        printed("f90(y=x^(2/3)/(a*b),z=(a^b)^c+sin(2*a)+v[i+1],w=(-a)^b*10^10)$ k:matrix([1/2,-a^2])$ fortran(k)$"),
        "y = x**(2.0d0/3.0d0)/(a*b)\nz = v(i+1)+sin(2.0d0*a)+(a**b)**c\nw = 10000000000.0d0*(-a)**b\n      \
        k(1,1) = 1.0d0/2.0d0\n      k(1,2) = -a**2\n"
    );
    assert_eq!(printed("f90(y=optimize((a+b)^2+sin(a+b)))$"), "tmp_1 = b+a\ny = sin(tmp_1)+tmp_1**2\n");
    check(&[("fortran(n!)", "error: no form for n!"), ("f90('diff(y,x))", "error: no form")]);
}

#[test]
fn long_fortran_lines_are_continued() {
    let fixed = printed("fortran(expand((a+b+c)^6))$");
    assert!(fixed.lines().count() > 3 && fixed.lines().all(|line| line.len() <= 72), "{fixed}");
    let free = printed("f90(expand((a+b+c)^6))$");
    let whole = printed("expand((a+b+c)^6)").replace('^', "**");
    assert_eq!([fixed.replace("\n     &", "").trim_start(), &free.replace("&\n&", "")], [&whole; 2]);
}

#[test]
fn an_optimized_block_has_the_value_of_its_expression() {
    check(&[
        ("e:diff(exp(x^2+y)/(x+y),x,2)$ shared:optimize(e)$ is(ev(shared)=e)", "true"),
        ("e:[%1*(a+b),sin(a+b)]$ [optimize(e),optimize(x+y)]", "[block([%2],%2:b+a,[%1*%2,sin(%2)]),y+x]"),
        ("optimize('diff(f(x+1),x)+(x+1)^2)", "'diff(f(x+1),x,1)+(x+1)^2"),
    ]);
}
