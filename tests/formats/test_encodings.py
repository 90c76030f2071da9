"""Networks and observations in encodings from before Unicode."""

import pytest

import engine
from engine.cases.observations import parse_observations
from engine.formats import parse_network

NAMES = [
    ("gbk", "GBK", "天气 晴 雨"),
    ("gbk", "GBK", "雨 是 否"),
    ("gbk", "GBK", "呼吸困难 支气管炎 肺癌 结核病"),
    ("big5", "Big5", "天氣 晴 雨 乾 濕"),
    ("shift_jis", "Shift JIS", "天気 晴れ 雨"),
    ("shift_jis", "Shift JIS", "スプリンクラー はい いいえ"),
    ("euc_jp", "EUC-JP", "スプリンクラー はい いいえ"),
    ("euc_kr", "EUC-KR", "날씨 맑음 비 흐림 눈보라"),
    ("cp1251", "Windows-1251", "Погода ясно дождь"),
    ("koi8_r", "KOI8-R", "Погода ясно дождь туман метель"),
    ("cp1252", "Windows-1252", "Größe é çà"),
    ("cp1252", "Windows-1252", "Condição não ±5°"),
    ("cp1252", "Windows-1252", "Sää hyvää äää"),
]


def bif(words):
    name, *values = words.split()
    table = ", ".join([str(1 / len(values))] * len(values))
    return (
        f"network n {{}}\nvariable {name} "
        f"{{ type discrete [{len(values)}] {{ {', '.join(values)} }}; }}\n"
        f"probability ( {name} ) {{ table {table}; }}\n"
    )


@pytest.mark.parametrize(("encoding", "title", "words"), NAMES)
def test_the_encoding_is_found_and_named(encoding, title, words):
    reading = parse_network(bif(words).encode(encoding))
    assert reading.network == parse_network(bif(words)).network
    assert f"read as {title}" in reading.notes[0].cause


@pytest.mark.parametrize(
    ("encoding", "word"), [("gbk", "晴天"), ("cp1251", "Погода"), ("latin-1", "été")]
)
def test_xml_that_wrongly_declares_latin_1(encoding, word):
    node = f'<cpt id="A"><state id="{word}"/><probabilities>1</probabilities></cpt>'
    text = f'<?xml version="1.0" encoding="ISO-8859-1"?><smile><nodes>{node}</nodes></smile>'
    assert parse_network(text.encode(encoding)).network.variables["A"] == (word,)


def test_the_older_xml_of_unbbayes_is_named():
    with pytest.raises(engine.TsarError, match="UnBBayes's XML"):
        parse_network("<BIF>\n<HEADER><NAME>Lamp</NAME></HEADER><NETWORK/></BIF>")


def test_a_guess_is_called_one():
    cause = parse_network(bif("高 低 风").encode("gbk")).notes[0].cause
    assert "a guess, which gives names such as 高. It could be" in cause


@pytest.mark.parametrize(
    ("encoding", "words"),
    [("cp1250", "Počasí déšť jasno"), ("cp1253", "Καιρός ναι όχι"), ("big5", "雨 是 否")],
)
def test_the_networks_names_settle_the_encoding_of_its_observations(encoding, words):
    name, value, _ = words.split()
    table = parse_observations(
        f"{name}\n{value}\n".encode(encoding), parse_network(bif(words)).network
    )
    assert table[name].tolist() == [value]


def test_chinese_evidence_for_a_network_in_gbk(cases):
    with pytest.warns(UserWarning, match="GBK"):
        network = engine.load(cases / "gbk.bif")
    estimates = engine.exact(network, cases / "gbk.csv", interest=["天气"]).estimates
    assert estimates["天气", "雨"].item() == pytest.approx(0.24 / 0.31)
