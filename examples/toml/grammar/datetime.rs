//! Dates and times as in RFC 3339. The lexer has checked their form, and this checks their ranges.

use std::fmt::{self, Display, Formatter};
use std::ops::RangeInclusive;

/// Its `Display` is the form of RFC 3339.
#[derive(Debug)]
pub enum Datetime {
    Date(Date),
    Time(Time),
    Local(Date, Time),
    Offset(Date, Time, Offset),
}

#[derive(Debug)]
pub struct Date {
    pub year: u16,
    pub month: u16,
    pub day: u16,
}

#[derive(Debug)]
pub struct Time {
    pub hour: u16,
    pub minute: u16,
    pub second: u16,
    pub nanosecond: u32,
}

#[derive(Debug)]
pub struct Offset {
    pub minutes_east: i16,
}

/// The value of a `DATE` or `TIME` token.
pub fn decode(text: &str) -> Result<Datetime, String> {
    if &text[2..3] == ":" {
        return Ok(Datetime::Time(time(text)?));
    }
    let date = date(text)?;
    let Some(rest) = text.get("yyyy-mm-ddT".len()..) else {
        return Ok(Datetime::Date(date));
    };
    Ok(match rest.find(['Z', 'z', '+', '-']) {
        Some(zone) => Datetime::Offset(date, time(&rest[..zone])?, offset(&rest[zone..])?),
        None => Datetime::Local(date, time(rest)?),
    })
}

fn date(text: &str) -> Result<Date, String> {
    let year = field("year", &text[..4], 0..=9999)?;
    let month = field("month", &text[5..7], 1..=12)?;
    let days = match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    Ok(Date { year, month, day: field("day", &text[8..10], 1..=days)? })
}

fn time(text: &str) -> Result<Time, String> {
    // TOML asks that digits beyond what can be kept are cut off, not rounded.
    let fraction = text.bytes().skip("hh:mm:ss.".len()).chain([b'0'; 9]).take(9);
    Ok(Time {
        hour: field("hour", &text[..2], 0..=23)?,
        minute: field("minute", &text[3..5], 0..=59)?,
        // 60 is a leap second.
        second: field("second", &text[6..8], 0..=60)?,
        nanosecond: fraction.fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0')),
    })
}

fn offset(text: &str) -> Result<Offset, String> {
    if text.eq_ignore_ascii_case("z") {
        return Ok(Offset { minutes_east: 0 });
    }
    let hours = field("offset's hour", &text[1..3], 0..=23)?;
    let minutes = field("offset's minute", &text[4..6], 0..=59)?;
    let sign = if text.starts_with('-') { -1 } else { 1 };
    Ok(Offset { minutes_east: sign * (hours * 60 + minutes).cast_signed() })
}

fn field(name: &str, digits: &str, range: RangeInclusive<u16>) -> Result<u16, String> {
    digits.parse().ok().filter(|number| range.contains(number)).ok_or_else(|| {
        format!("the {name} must be from {} to {}, not {digits}", range.start(), range.end())
    })
}

impl Display for Datetime {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Date(date) => write!(f, "{date}"),
            Self::Time(time) => write!(f, "{time}"),
            Self::Local(date, time) => write!(f, "{date}T{time}"),
            Self::Offset(date, time, offset) => write!(f, "{date}T{time}{offset}"),
        }
    }
}

impl Display for Date {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

impl Display for Time {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:02}:{:02}:{:02}", self.hour, self.minute, self.second)?;
        let fraction = format!(".{:09}", self.nanosecond);
        f.write_str(fraction.trim_end_matches('0').trim_end_matches('.'))
    }
}

impl Display for Offset {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let sign = match self.minutes_east {
            0 => return f.write_str("Z"),
            ..0 => '-',
            1.. => '+',
        };
        let minutes = self.minutes_east.abs();
        write!(f, "{sign}{:02}:{:02}", minutes / 60, minutes % 60)
    }
}
