using System.Globalization;
using System.Numerics;
using Idem.Engine.Expressions.Values;

namespace Idem.Engine.Tests.Expressions;

public class NumberTests
{
    [Theory]
    [InlineData("'1'^^xsd:short + '2'^^xsd:unsignedLong", "3")]
    [InlineData("0.1 + 0.2", "0.3")]
    [InlineData("0.1e0 + 0.2e0", "3.0000000000000004E-1")]
    [InlineData("'0.1'^^xsd:float + 0.2", "'3.0E-1'^^xsd:float")]
    [InlineData("9223372036854775807 + 1", "9223372036854775808")]
    [InlineData("-9223372036854775808 - 1", "-9223372036854775809")]
    [InlineData("-(-9223372036854775808)", "9223372036854775808")]
    [InlineData("4294967296 * 4294967296", "18446744073709551616")]
    [InlineData("4 / 2", "2.0")]
    [InlineData("1 / 1024", "0.0009765625")]
    [InlineData("2 / 3", "0.666666666666666666666667")]
    [InlineData("-1 / 3000", "-0.000333333333333333333333333")]
    [InlineData("1 / 0", null)]
    [InlineData("-1e0 / 0", "'-INF'^^xsd:double")]
    [InlineData("0e0 / 0", "'NaN'^^xsd:double")]
    [InlineData("-(0e0)", "-0.0E0")]
    [InlineData("1e21 * 1", "1.0E21")]
    [InlineData("1 + '1'", null)]
    [InlineData("' 7 '^^xsd:int + 1", "8")]
    [InlineData("'Infinity'^^xsd:double + 1", null)]
    [InlineData("'1.0'^^xsd:integer + 1", null)]
    [InlineData("'-1'^^xsd:nonNegativeInteger + 1", null)]
    public void Arithmetic_promotes_and_never_overflows(string expression, string? expected) => expression.Gives(expected);

    [Theory]
    [InlineData("ABS(-1.50)", "1.5")]
    [InlineData("ROUND(2.5)", "3.0")]
    [InlineData("ROUND(-2.5)", "-2.0")]
    [InlineData("ROUND(0.49999999999999994e0)", "0.0E0")]
    [InlineData("ROUND(-0.2e0)", "-0.0E0")]
    [InlineData("CEIL(-1.5)", "-1.0")]
    [InlineData("FLOOR(-1.5)", "-2.0")]
    [InlineData("FLOOR(-100000000000000000000.5)", "-100000000000000000001.0")]
    [InlineData("CEIL('1.5'^^xsd:float)", "'2.0E0'^^xsd:float")]
    [InlineData("ISNUMERIC('1200'^^xsd:byte)", "false")]
    [InlineData("ISNUMERIC('18446744073709551615'^^xsd:unsignedLong)", "true")]
    [InlineData("ISNUMERIC('18446744073709551616'^^xsd:unsignedLong)", "false")]
    [InlineData("math:pow(2, 10)", "1.024E3")]
    [InlineData("math:sqrt('4')", null)]
    [InlineData("fn:abs(-1)", "1")]
    public void Functions_on_numbers_keep_the_type(string expression, string? expected) => expression.Gives(expected);

    [Theory]
    [InlineData("xsd:integer(' +07 ')", "7")]
    [InlineData("xsd:integer('1.5')", null)]
    [InlineData("xsd:integer(-1.9)", "-1")]
    [InlineData("xsd:integer(1e20)", "100000000000000000000")]
    [InlineData("xsd:integer('INF'^^xsd:double)", null)]
    [InlineData("xsd:integer(true)", "1")]
    [InlineData("xsd:integer('1'@en)", null)]
    [InlineData("xsd:int(2.7)", "'2'^^xsd:int")]
    [InlineData("xsd:byte(128)", null)]
    [InlineData("xsd:decimal('1e0')", null)]
    [InlineData("xsd:decimal(1.25e-3)", "0.00125")]
    [InlineData("xsd:double('-10.2E3')", "-1.02E4")]
    [InlineData("xsd:float(16777217)", "'1.6777216E7'^^xsd:float")]
    [InlineData("xsd:boolean('0')", "false")]
    [InlineData("xsd:boolean(2.5)", "true")]
    [InlineData("xsd:boolean('yes')", null)]
    [InlineData("xsd:string(1.0)", "'1'")]
    [InlineData("xsd:string(1e6)", "'1.0E6'")]
    [InlineData("xsd:string(:a)", "'http://example.org/a'")]
    [InlineData("xsd:string('a'@en)", "'a'")]
    [InlineData("xsd:anyURI('http://e/')", "'http://e/'^^xsd:anyURI")]
    [InlineData("xsd:integer(1, 2)", null)]
    [InlineData(":unknown(1)", null)]
    public void Casts_follow_XPath(string expression, string? expected) => expression.Gives(expected);

    [Fact]
    public void Exact_arithmetic_agrees_with_fractions_of_big_integers()
    {
        const int Places = 60;
        var (random, one) = (new Random(1), BigInteger.Pow(10, Places));
        for (int round = 0; round < 5_000; round++)
        {
            var (left, right) = (RandomDecimal(), RandomDecimal());
            var (x, y) = (Scaled(left), Scaled(right));
            var (a, b) = (Numeric.Parse(left, XsdType.Decimal)!.Value, Numeric.Parse(right, XsdType.Decimal)!.Value);

            Scaled((a + b).ToString()).ShouldBe(x + y);
            Scaled((a - b).ToString()).ShouldBe(x - y);
            Scaled((a * b).ToString()).ShouldBe(x * y / one);
            Numeric.Compare(a, b).ShouldBe(x.CompareTo(y));
            Scaled(a.Floor().ToString()).ShouldBe(x - (((x % one) + one) % one));
            a.ToDouble().ShouldBe(double.Parse(left, CultureInfo.InvariantCulture));
            if (!y.IsZero)
                Numeric.Compare((a * b / b)!.Value, a).ShouldBe(0);
        }

        string RandomDecimal() => $"{(random.Next(2) == 0 ? "-" : "")}{Digits(1)}.{Digits(0)}";

        string Digits(int least) => random.GetString("00123456789999", random.Next(least, random.Next(2) == 0 ? 4 : 24));

        static BigInteger Scaled(string text) =>
            BigInteger.Parse(text.Split('.')[0] + text.Split('.')[1].PadRight(Places, '0'), CultureInfo.InvariantCulture);
    }

    [Fact]
    public void Every_double_reads_back_from_its_canonical_form()
    {
        var random = new Random(2);
        for (int round = 0; round < 5_000; round++)
        {
            double number = round % 2 == 0 ? BitConverter.Int64BitsToDouble(random.NextInt64()) : random.Next(-9999, 9999) / 1000.0;
            Literal.From(number).GetValue<double>().ShouldBe(number);
            Literal.From(number).Value.ShouldMatch(@"^(-?\d\.\d+E-?\d+|NaN)$");
        }
    }

    [Fact]
    public void A_result_of_more_than_ten_thousand_digits_is_refused()
    {
        var large = Evaluator.TermOf(new string('9', 5_001));

        Evaluator.Evaluate("?a + ?a > ?a", large).ShouldBe(Evaluator.TermOf("true"));
        Should.Throw<LimitExceededException>(() => Evaluator.Evaluate("?a * ?a", large)).Message.ShouldContain("10000 digits");
    }
}
