namespace Idem.Engine.Tests.Expressions;

/// <summary>Terms of every kind, chosen to lie on the edges of comparisons.</summary>
internal static class AwkwardTerms
{
    private const string Written = """
        :a :b <http://example.org/é> '' 'a' 'ab' 'b' 'en' '\uFFFD' '😀' 'a'@en 'a'@EN 'a'@de 'ab'@en 'a'^^xsd:token 'a'^^:T 'b'^^:T
        0 -0 1 01 +1 1.0 1.5 1e0 -0e0 0.1 1e-1 '0.1'^^xsd:float '1'^^xsd:int '300'^^xsd:byte 'x'^^xsd:integer '١'^^xsd:integer
        9007199254740992 9007199254740993 9007199254740992e0 9223372036854775807 -9223372036854775808 9223372036854775808
        0.00000000000000000000001 16777217 '16777216'^^xsd:float 1e308 'NaN'^^xsd:double 'INF'^^xsd:double '-INF'^^xsd:float
        ''^^xsd:integer '-'^^xsd:integer '1.0'^^xsd:integer true false '1'^^xsd:boolean 'yes'^^xsd:boolean
        '2020-01-01T00:00:00Z'^^xsd:dateTime '2020-01-01T01:00:00+01:00'^^xsd:dateTime '2020-01-01T00:00:00'^^xsd:dateTime
        '2020-01-01T00:00:00.000000001Z'^^xsd:dateTime '99999999999-12-31T23:00:00-14:00'^^xsd:dateTime '-0044-03-15'^^xsd:date
        '2020-01-01'^^xsd:date '2020-01-01Z'^^xsd:date '2020-02-30'^^xsd:date
        '12:00:00'^^xsd:time '2020'^^xsd:gYear '--02-29'^^xsd:gMonthDay
        'P1M'^^xsd:duration 'P30D'^^xsd:duration 'P32D'^^xsd:dayTimeDuration 'P1Y'^^xsd:yearMonthDuration 'P12M'^^xsd:duration
        '-P99999999999Y'^^xsd:duration 'PT9223372036854775807S'^^xsd:duration 'http://example.org/a'^^xsd:anyURI 'FF'^^xsd:hexBinary
        """;

    public static IReadOnlyList<Term?> All { get; } =
        [null, new BlankNode("a"), new BlankNode("b"), .. Written.Split([' ', '\n']).Select(Evaluator.TermOf)];
}
