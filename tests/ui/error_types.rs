use std::rc::Rc;

fn unsendable() -> Result<u8, Box<dyn std::error::Error>> {
    Ok(1)
}

ll1::grammar! {
    struct Untyped;

    token NAME = "[a-z]+";

    pub rule value -> u8 {
        "1" => unsendable()?,
        "2" => return Err(Rc::new(2)),
        "3" name:NAME => name.parse::<u32>()?,
        name:NAME => name.bytes().next()?,
    }
}

struct Plain;

ll1::grammar! {
    #[error_type(Plain)]
    struct Unconvertible;

    pub rule one { "1" => return Err(Plain) }
    pub rule two { "2" }
}

ll1::grammar! {
    struct Inner;

    pub rule outer { inner }
    #[partial]
    rule inner { "1" }
}

fn main() {}
