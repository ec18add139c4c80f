//! A user with a grammar far larger than most.

include!(concat!(env!("OUT_DIR"), "/large.rs"));

#[test]
fn it_parses() {
    assert_eq!(Large.parse_all("k1; k299(k150; k0;);").unwrap(), 450);
    assert_eq!(Large.parse_all("k1; ;").unwrap_err().expected().len(), 301);
    assert_eq!(Large.recover_all("k1 k2;").0, Some(3));
}
