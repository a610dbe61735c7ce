//! Floats, bigfloats, and questions that only digits answer.

use crate::{answers, answers_in, check};

#[test]
fn constants_are_rounded_correctly_whatever_cancels() {
    check(&[
        (
            "float(solve(s^3+10^9*s^2+10^12*s+1000,s))",
            "[s = -1000.001000001,s = -9.99998999999E+8,s = -1.000000000001E-9]",
        ),
        ("bfloat(rhs(solve(x^4-4*x^2+x+1,x)[2]))", "-3.963385310144531b-1"),
        ("float(x*sqrt(10^18+1)-10^9*x)", "5.0E-10*x"),
        (
            "bfloat([exp(10^9),1-erf(30),gamma(-7/3),%gamma])",
            "[8.002981770660973b434294481,2.564656203756112b-393,-1.305756584446886b0,5.772156649015329b-1]",
        ),
        ("bfloat([log(4)-2*log(2),sin(1)^2+cos(1)^2-1,exp(%i)+exp(-%i)])", "[0.0b0,0.0b0,1.080604611736279b0]"),
        ("bfloat(asinh(acosh(4)))", "1.471650710001441b0"),
        ("bfloat(asin(3+10^-30)-asin(3))", "-3.535533905932738b-31*%i"),
        ("bfloat(exp(10^20))", "error: too large"),
        ("bfloat(atan(1/2)+atan(1/3)-%pi/4)", "error: cannot tell whether -%pi/4+atan(1/2)+atan(1/3)"),
    ]);
}

#[test]
fn a_cut_and_a_tie_are_told_from_their_near_misses() {
    check(&[
        ("zero:log(6)-log(2)-log(3)$ bfloat(sqrt(%i*zero-1))", "1.0b0*%i"),
        ("makelist(imagpart(bfloat(sqrt(%i*(zero+d)-1))),d,[10^-90,-10^-90])", "[1.0b0,-1.0b0]"),
        (
            "one:(sqrt(2)+1)*(sqrt(2)-1)$ bfloat([one/8,3*one/8,one/8+10^-90,3/8+zero-10^-90]),fpprec:2",
            "[1.2b-1,3.8b-1,1.3b-1,3.7b-1]",
        ),
        ("makelist(rationalize(float(2^53+one+d))-2^53,d,[0,10^-90])", "[0,2]"),
        ("makelist(floor(log(8)/log(2)+d),d,[-10^-90,0])", "[2,3]"),
        ("makelist(sign(cos(%pi/7)-cos(2*%pi/7)+cos(3*%pi/7)-1/2+d),d,[-10^-90,0,10^-90])", "[neg,zero,pos]"),
        ("[round(exp(%pi*sqrt(163))),is(exp(%pi*sqrt(163))<262537412640768744)]", "[262537412640768744,true]"),
    ]);
}

#[test]
fn bigfloats_spread_and_show_as_in_maxima() {
    check(&[
        (
            "[1.0b0/3,bfloat(1/3)*3,1b1000000000*2,0.1b0+0.2b0,1b0+float(1/3),1b0*x-1b0*x]",
            "[3.333333333333333b-1,1.0b0,2.0b1000000000,3.0b-1,1.333333333333333b0,0.0b0]",
        ),
        ("[expand((1.5b0*x+1)^2),rat(0.1b0*x),invert(matrix([4b0]))]", "[2.25b0*x^2+3.0b0*x+1,x/10,matrix([2.5b-1])]"),
        ("f(x):=0.1b0*x$ f(1/3),fpprec:25", "3.333333333333333333333333b-2"),
        ("tex1(1.5b10*x)", "\"1.5\\\\times 10^{10}\\\\,x\""),
        (
            "printf(false,\"~,25e ~,20f ~$ ~h ~,2f\",%pi,0.1b0,%e,1.25b3,sqrt(2)^-6+10^-50*%e)",
            "\"3.1415926535897932384626434E+0 0.10000000000000000000 2.72 1250.0 0.13\"",
        ),
        ("block([fpprintprec:5],string([float(%pi),bfloat(%pi)]))", "\"[3.1416,3.1416b0]\""),
        ("fpprec:1000001", "error: 1000000"),
        ("1b99999999999999999999", "error: exponent"),
        ("substring(string(bfloat(%pi)),760,772),fpprec:20000", "\"113499999983\""),
    ]);
}

#[test]
fn bigfloats_load_with_their_bits_and_digits() {
    let folder = tempfile::tempdir().unwrap();
    let work = "a:[ev(bfloat(%pi),fpprec:40)*1,1b-1000000000,bfloat(x/3)]$ b:ev(bfloat(%e),fpprec:40)$ f(x):=0.1b0*x$";
    let shown = "[a,b,rationalize(b),ev(f(1/3),fpprec:30)];";
    let before = answers_in(folder.path(), &format!("{work} save(\"work.mac\")$ {shown}"));
    assert_eq!(answers_in(folder.path(), &format!("fpprec:5$ load(\"work.mac\")$ {shown}")), before);
}

#[test]
fn more_digits_round_to_the_fewer() {
    let names = ["exp", "log", "sin", "tan", "asin", "acosh", "atanh", "gamma", "erf", "sqrt"];
    let calls = itertools::iproduct!(names, ["7/3", "-2/7", "3/2+%i/5", "%pi*%i"])
        .map(|(name, place)| format!("{name}({place})"));
    let compare =
        |call| format!("is(string(bfloat({call}))=string(bfloat(rationalize(ev(bfloat({call}),fpprec:200)))));");
    assert_eq!(answers(calls.map(compare).collect::<String>()), ["true"; 40]);
}
