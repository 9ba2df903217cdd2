import pytest

from preisblatt import OperatorFileError
from preisblatt.extract.operators import Listed
from preisblatt.store.filing.register import load_register

CODE = "9870012300000"
TEXT = f"name;code;aliases\nNetz Süd GmbH;{CODE};NS|Südnetz\nGas, Wasser AG;;\n"
EXPECTED = [Listed("Netz Süd GmbH", CODE, ("NS", "Südnetz")), Listed("Gas, Wasser AG")]


@pytest.fixture
def load(tmp_path):
    def run(content):
        data = content.encode() if isinstance(content, str) else content
        (tmp_path / "operators.csv").write_bytes(data)
        return load_register(tmp_path)

    return run


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252", "mac-roman"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(load, encoding, line_end):
    assert load(TEXT.replace("\n", line_end).encode(encoding)) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        TEXT.replace(";", "\t"),
        TEXT.replace(";", "|"),
        TEXT.replace(";", " ; "),
        TEXT.replace("Gas, Wasser AG", '"Gas, Wasser AG"').replace(";", ","),
        TEXT.replace("\n", ";\n"),
        TEXT.replace(";;\n", ""),
        TEXT.replace(";;", ";-;–"),
        TEXT.replace("NS|", " NS || NS | "),
        TEXT.replace("name;code;aliases", "Netzbetreiber;MP ID;Alias"),
        TEXT.replace("name;code;aliases", "NAME;VNB-Nr.;Aliase"),
        f"sep=;\n{TEXT}",
        f"Netzbetreiber\nStand: Oktober\n\n{TEXT}\n;;\n",
        TEXT + TEXT,
        f"Ort;Alias 1;Code;Name;Alias 2\nAu;NS;{CODE};Netz Süd GmbH;Südnetz\nAu;;;Gas, Wasser AG;",
    ],
)
def test_ways_to_lay_the_table_out(load, text):
    assert load(text) == EXPECTED


def test_a_lone_column_does_not_split_at_a_comma(load):
    assert load("name\nGas, Wasser AG\n") == EXPECTED[1:]


@pytest.mark.parametrize(
    "written",
    [
        f'="{CODE}"',
        f"'{CODE}",
        f"{CODE},00",
        f"{CODE}.0",
        "9.870.012.300.000",
        "9,870,012,300,000.00",
        "98 70012 30000\u00a00",
        "9,870012300000E+12",
    ],
)
def test_a_code_that_still_has_all_its_digits(load, written):
    assert load(TEXT.replace(CODE, written)) == EXPECTED


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "name;code\nA;9,87001E+12",
            "line 2: '9,87001E.12' is a code that a spreadsheet has short",
        ),
        ("name;code\n\nA;987001230000", "line 3: .* has 12 digits"),
        (f"name;code\nA;{CODE},5", "line 2: .* is no market partner code"),
        ("name;code\nA;########", "line 2: .* is no market partner code"),
        (f"name;code\n;{CODE}", "line 2: the name is missing"),
        (f"name;code\nA;{CODE}\nB;{CODE}", f"line 3: '{CODE}' stands for 'A' too"),
        ("name;aliases\nA;Süd\nB;SUED", "line 3: 'SUED' stands for 'A' too"),
        ("name;aliases\nA;B\nB;", "line 3: 'B' stands for 'A' too"),
        ("name\nNetz GmbH\nNetz AG", "line 3: .* would share a folder"),
        (f"name;code\nA;\nA;{CODE}", "line 3: 'A' is listed twice"),
        ("name;aliases\nA;B;C", "line 2: it has more cells"),
        ("name,aliases\nGas, Wasser AG,", "line 2: it has more cells"),
        ('name;code\n"A;\nB;', "line 2: a quote is out of place"),
        ("name;code;MP-ID\nA;;", "line 1: two columns give the code"),
        ("Netz Süd GmbH\n", "no header with a column `name`"),
        (b"PK\x03\x04\x00\x00\x01\x02\x00\x00\x00\x07", "binary data"),
    ],
)
def test_a_mistake_is_named_with_file_and_line(load, content, message):
    with pytest.raises(OperatorFileError, match=rf"operators\.csv: .*{message}"):
        load(content)


def test_no_file_and_no_rows_are_an_empty_list(load, tmp_path):
    assert load_register(tmp_path) == load("") == load("name;code\n") == []


def test_a_folder_is_no_list(tmp_path):
    (tmp_path / "operators.csv").mkdir()
    with pytest.raises(OperatorFileError, match="no regular file"):
        load_register(tmp_path)
