using System.Globalization;
using System.Numerics;
using static Idem.Engine.Tests.Expressions.Evaluator;

namespace Idem.Engine.Tests.Expressions;

public class LiteralValueTests
{
    [Fact]
    public void Values_become_literals_and_come_back_in_any_culture()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NegativeSign) = (",", "−");
        culture.DateTimeFormat.TimeSeparator = ".";
        SmallThread.Run(() =>
        {
            CultureInfo.CurrentCulture = culture;
            RoundTrip("a", "'a'");
            RoundTrip('a', "'a'");
            RoundTrip(true, "true");
            RoundTrip(-5, "-5");
            RoundTrip<int?>(5, "5");
            RoundTrip(long.MinValue, "-9223372036854775808");
            RoundTrip(ulong.MaxValue, "18446744073709551615");
            RoundTrip(BigInteger.Pow(10, 30), "1000000000000000000000000000000");
            RoundTrip(-1.50m, "-1.50");
            RoundTrip(decimal.MaxValue, "'79228162514264337593543950335'^^xsd:decimal");
            RoundTrip(-0.25, "-2.5E-1");
            RoundTrip(float.NegativeInfinity, "'-INF'^^xsd:float");
            RoundTrip(DateTime.MaxValue, "'9999-12-31T23:59:59.9999999'^^xsd:dateTime");
            RoundTrip(DateTime.UnixEpoch, "'1970-01-01T00:00:00Z'^^xsd:dateTime");
            RoundTrip(new DateTimeOffset(2020, 1, 2, 3, 4, 5, TimeSpan.FromHours(-5.5)), "'2020-01-02T03:04:05-05:30'^^xsd:dateTime");
            RoundTrip(new DateOnly(1, 2, 3), "'0001-02-03'^^xsd:date");
            RoundTrip(new TimeOnly(23, 0, 1, 500), "'23:00:01.5'^^xsd:time");
            RoundTrip(TimeSpan.FromHours(-25.5), "'-P1DT1H30M'^^xsd:dayTimeDuration");
            RoundTrip(Guid.Empty, "'00000000-0000-0000-0000-000000000000'");
            RoundTrip(new Uri("http://Example.org"), "'http://Example.org'^^xsd:anyURI");
            RoundTrip<byte[]>([1, 255], "'Af8='^^xsd:base64Binary");
            RoundTrip(DayOfWeek.Friday, "'Friday'");
            return true;
        });

        static void RoundTrip<T>(T value, string literal)
        {
            Literal.From(value!).ShouldBe(LiteralOf(literal));
            LiteralOf(literal).GetValue<T>().ShouldBe(value);
        }
    }

    [Fact]
    public void A_value_converts_whatever_type_it_is_written_in()
    {
        LiteralOf("2.0").GetValue<int>().ShouldBe(2);
        LiteralOf("'2'^^xsd:byte").GetValue<double>().ShouldBe(2);
        LiteralOf("1e-1").GetValue<decimal>().ShouldBe(0.1m);
        LiteralOf("01").GetValue<string>().ShouldBe("01");
        LiteralOf("'1984'^^xsd:gYear").GetValue<int>().ShouldBe(1984);
        LiteralOf("'2020-01-02+05:00'^^xsd:date").GetValue<DateTime>().ShouldBe(new DateTime(2020, 1, 2));
        LiteralOf("'2020-01-02T00:00:00+05:00'^^xsd:dateTime").GetValue<DateTime>().ToString("O").ShouldBe("2020-01-01T19:00:00.0000000Z");
    }

    [Fact]
    public void A_value_that_would_be_changed_does_not_convert()
    {
        LiteralOf("2.5").TryGetValue(out int _).ShouldBeFalse();
        LiteralOf("2147483648").TryGetValue(out int _).ShouldBeFalse();
        LiteralOf("-1").TryGetValue(out ulong _).ShouldBeFalse();
        LiteralOf("'1'").TryGetValue(out int _).ShouldBeFalse();
        LiteralOf("1").TryGetValue(out bool _).ShouldBeFalse();
        LiteralOf("'NaN'^^xsd:double").TryGetValue(out decimal _).ShouldBeFalse();
        LiteralOf("'P1M'^^xsd:duration").TryGetValue(out TimeSpan _).ShouldBeFalse();
        LiteralOf("'-0044-03-15'^^xsd:date").TryGetValue(out DateTime _).ShouldBeFalse();
        LiteralOf("'Someday'").TryGetValue(out DayOfWeek _).ShouldBeFalse();
    }

    [Fact]
    public void A_failed_conversion_names_the_value_and_the_type()
    {
        Should.Throw<InvalidCastException>(() => new Literal("x").GetValue<int>())
            .Message.ShouldBe("\"x\" is not a value of System.Int32.");
        Should.Throw<ArgumentException>(() => Literal.From(new Version())).Message.ShouldContain("System.Version");
    }
}
