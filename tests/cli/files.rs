//! Files as people save them.

use crate::harness::*;

/// The same text in each encoding, with each line end, with and without the last one.
fn saved_forms(clean: &str) -> Vec<Vec<u8>> {
    let windows_1252 = |c| if c == '€' { 0x80 } else { c as u8 };
    let texts = [clean.replace('\n', "\r\n"), clean.replace('\n', "\r"), clean.trim_end().into()];
    let forms = texts.iter().flat_map(|text| {
        let marked = format!("\u{feff}{text}");
        [
            text.clone().into_bytes(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(windows_1252).collect(),
            marked.into_bytes(),
        ]
    });
    forms.collect()
}

#[test]
fn every_form_gives_the_clean_result_and_line_numbers() {
    let programs = [
        ("p.fmar", "# café\nprintln('é €')\n", "é €\n"),
        ("p.scis", "#!menagerie\n// café\nprintln(\"é €\");\n", "é €\n"),
        ("p.lua", "#!menagerie\n-- café\nprint('é €', #[[é\n]])\n", "é €\t3\n"),
    ];
    for (name, source, output) in programs {
        for bytes in saved_forms(source) {
            Folder::with(name, bytes).run(name).prints(output);
        }
        let place = format!("{name}:{}:3", source.lines().count() + 2);
        for bytes in saved_forms(&format!("{source}\n  )\n")) {
            Folder::with(name, bytes).run(name).fails(SYNTAX_ERROR, &place);
        }
    }
}

#[test]
fn a_guessed_code_page_is_mentioned() {
    let folder = Folder::with("p.fmar", b"print('\xe9')");
    folder.run("p.fmar").prints("é").says("p.fmar is not UTF-8, and was read as Windows-1252");
}

#[test]
fn a_name_or_a_shebang_tells_the_language() {
    for name in ["PROG.FMAR", "prog.fmar.txt", "Prog.Fmar.TXT", "prog.lua.fmar"] {
        Folder::with(name, "println(7/2)").run(name).prints("3\n");
    }
    for line in ["./fulmar.lua", "/usr/bin/env lua fulmar.lua", "/bin/menagerie --lang=fulmar"] {
        Folder::with("prog", format!("#!{line}\nprintln(7/2)")).run("prog").prints("3\n");
    }
    let folder = Folder::with("prog.txt", "#!/opt/lua/menagerie\nx = 1");
    folder.run("prog.txt").fails(USAGE, "cannot tell the language of prog.txt").says("--lang");
}

#[test]
fn a_file_that_is_no_program_is_named() {
    let folder = Folder::with("a.docx", b"PK\x03\x04\x14\0\0\0word/document.xml")
        .and("b.fmar", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
        .and("c.lua", "{\\rtf1\\ansi print(1)}");
    folder.run("a.docx").fails(USAGE, "a.docx is a Word document, not a program");
    folder.run("b.fmar").fails(USAGE, "b.fmar is a PNG image");
    folder.run("check c.lua").fails(USAGE, "c.lua is a rich text (RTF) document");
    folder.run("missing.fmar").fails(USAGE, "cannot read missing.fmar: ");
    folder.run("run c.lua").fails(USAGE, "there is no file or command \"run\"");
    folder.run(".").fails(USAGE, "cannot read .: ");
}

#[test]
fn an_empty_file_is_an_empty_program() {
    for name in ["p.cara", "p.ngai", "p.fmar", "p.tdua", "p.scis", "p.lua"] {
        Folder::with(name, "\u{feff}").run(name).prints("");
    }
}
