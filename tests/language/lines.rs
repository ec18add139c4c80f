//! `LineIndex`: offsets to and from lines and columns.

use ll1::LineIndex;

#[test]
fn columns_count_the_chosen_unit() {
    let text = "a\né€😀x";
    let indexes = [LineIndex::utf8(text), LineIndex::utf16(text), LineIndex::chars(text)];
    for (index, column) in indexes.iter().zip([9, 4, 3]) {
        assert_eq!((index.position(11), index.offset(1, column)), ((1, column), 11));
    }
}

#[test]
fn each_kind_of_line_break_ends_one_line() {
    let index = LineIndex::utf16("a\nb\r\nc\r\rd\n");
    let starts = [0, 2, 5, 7, 8, 10];
    assert_eq!([0, 1, 2, 3, 4, 5].map(|line| index.offset(line, 0)), starts);
    assert_eq!(starts.map(|offset| index.position(offset).0), [0, 1, 2, 3, 4, 5]);
}

#[test]
fn places_that_do_not_exist_are_clamped() {
    let index = LineIndex::utf16("a😀\r\nbc");
    assert_eq!([3, 6, usize::MAX].map(|offset| index.position(offset)), [(0, 1), (0, 3), (1, 2)]);
    assert_eq!([2, 4, usize::MAX].map(|column| index.offset(0, column)), [1, 5, 5]);
    assert_eq!([index.offset(1, usize::MAX), index.offset(usize::MAX, 0)], [9, 9]);
    assert_eq!(LineIndex::utf8("é").offset(0, 1), 0);
    let empty = LineIndex::utf16("");
    assert_eq!((empty.position(1), empty.offset(1, 1)), ((0, 0), 0));
}

#[test]
fn only_a_byte_order_mark_at_the_start_takes_no_column() {
    let index = LineIndex::utf16("\u{feff}a\u{feff}b");
    assert_eq!([0, 2, 3, 4, 7].map(|offset| index.position(offset).1), [0, 0, 0, 1, 2]);
    assert_eq!([0, 1, 2].map(|column| index.offset(0, column)), [3, 4, 7]);
}

#[test]
fn bytes_that_are_not_utf8_count_as_replacement_characters() {
    let bytes = b"\xff\xff\xf0\x9f\x98x";
    assert_eq!(LineIndex::utf16(bytes).position(5), (0, 3));
    assert_eq!(LineIndex::utf16(bytes).offset(0, 3), 5);
    assert_eq!(LineIndex::utf8(bytes).position(5), (0, 5));
}

#[test]
fn random_texts_agree_with_counting_from_the_start() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let pieces = ['a', 'é', '€', '😀', '\n', '\r', '\u{2028}'];
        let text: String = (0..12).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let index = LineIndex::utf16(&text);
        for offset in (0..=text.len()).filter(|&offset| text.is_char_boundary(offset)) {
            let (before, after) = text.split_at(offset);
            if before.ends_with('\r') && after.starts_with('\n') {
                continue;
            }
            let before = before.replace("\r\n", "\n").replace('\r', "\n");
            let line = before.matches('\n').count();
            let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
            assert_eq!(index.position(offset), (line, column), "{text:?}");
            assert_eq!(index.offset(line, column), offset, "{text:?}");
        }
    }
}
