// Awkward terms of every datatype, in SPARQL spelling, and the functions to try on them.
const typed = (type, texts) => texts.split(' ').map(text => `"${text}"^^xsd:${type}`);

const TERMS = {
  integers: ['0', '1', '-3', '2', '9007199254740993', '1700000000000000001', '1700000000000000003', '"007"^^xsd:integer', '"7"^^xsd:int'],
  decimals: ['1.0', '-2.5', '2.5', '0.1', '0.10000000000000001', '123456789012.000001', '"+.5"^^xsd:decimal'],
  doubles: ['1e0', '-2.5e0', '1e-1', '1.5e300', ...typed('double', '-0 INF -INF NaN'), ...typed('float', '0.1 16777217 NaN')],
  booleans: ['true', 'false', '"1"^^xsd:boolean'],
  strings: ['""', '"a"', '"B"', '"abc"', '"é"', '"e\\u0301"', '"\\uFFFD"', '"😀a"', '"a/b c~"', '"1"', '"-1.50"', '"1e2"', '"true"', '"en"', '"*"', '"2020-02-29"', '"P1D"'],
  tagged: ['"abc"@en', '"a"@en', '"c"@en-gb', '"abc"@fr', '"abc"@en--ltr'],
  dateTimes: typed('dateTime', '2020-01-01T00:00:00Z 2020-01-01T02:00:00+02:00 2020-01-01T00:00:00.0001Z 2020-01-01T00:00:00.00009Z 2019-12-31T24:00:00Z ' +
  '2020-01-01T03:00:00 -0500-01-01T00:00:00Z -0020-03-01T10:00:00-05:30 0030-01-31T00:00:00Z 0000-02-29T00:00:00Z 12020-01-01T00:00:00Z'),
  dates: [...typed('date', '2020-01-31 2020-01-31+10:00 -0044-03-15 0099-12-31'), ...typed('gYear', '2020 -0001 0050'), ...typed('gYearMonth', '2020-01 -0300-12')],
  times: [...typed('time', '10:00:00Z 11:00:00.5+01:00 24:00:00'), ...typed('gMonthDay', '--02-28'), ...typed('gMonth', '--11'), ...typed('gDay', '---31')],
  durations: [...typed('dayTimeDuration', 'PT1.0005S -P1DT1H PT0S'), ...typed('yearMonthDuration', 'P1M -P1Y2M'), ...typed('duration', 'P1MT1H P40D')],
  illFormed: [...typed('integer', 'x 1.5'), '""^^xsd:decimal', ...typed('double', '0x10'), ...typed('byte', '300'), ...typed('date', '1950-3-1 2021-02-29'),
    ...typed('boolean', 'yes'), '"x"^^:own', '"y"^^:own'],
  others: [':a', ':B', '<<( :a :p 1 )>>', '<<( :a :p 1.0 )>>', 'UNDEF'],
};

const calls = (names, args) => names.split(' ').map(name => `${name}(${args})`);

const EXPRESSIONS = [
  ...calls('! - + ABS CEIL FLOOR ROUND STR LANG LANGDIR DATATYPE hasLANG hasLANGDIR isIRI isBLANK isLITERAL isNUMERIC isTRIPLE STRLEN UCASE LCASE ' +
    'ENCODE_FOR_URI MD5 SHA1 SHA256 SHA384 SHA512 YEAR MONTH DAY HOURS MINUTES SECONDS TIMEZONE TZ IRI SUBJECT PREDICATE OBJECT BOUND', '?a'),
  ...'string boolean integer decimal float double dateTime date time gYear gYearMonth duration dayTimeDuration yearMonthDuration'
    .split(' ').map(type => `xsd:${type}(?a)`),
  'isBLANK(BNODE(?a))', 'IF(?a, 1, 2)', 'STRDT(?a, xsd:integer)', 'STRLANGDIR(?a, "en", "rtl")', 'SUBSTR("abcd"@en, ?a, 3)',
  ...'= != < > <= >= + - * / && ||'.split(' ').map(operator => `?a ${operator} ?b`),
  ...calls('sameTerm COALESCE CONCAT CONTAINS STRSTARTS STRENDS STRBEFORE STRAFTER SUBSTR LANGMATCHES STRLANG REGEX', '?a, ?b'),
  '?a IN (?b, 1)', '?a NOT IN (?b, "a")', 'REPLACE(?a, ?b, "[$0]")', 'TRIPLE(?a, :p, ?b)',
];

module.exports = { EXPRESSIONS, TERMS };
