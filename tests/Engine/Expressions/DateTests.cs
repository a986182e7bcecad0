using Idem.Engine.Expressions;

namespace Idem.Engine.Tests.Expressions;

public class DateTests
{
    [Theory]
    [InlineData("'2002-04-02T23:00:00-04:00'^^xsd:dateTime = '2002-04-03T02:00:00-01:00'^^xsd:dateTime", "true")]
    [InlineData("'1999-12-31T24:00:00'^^xsd:dateTime = '2000-01-01T00:00:00'^^xsd:dateTime", "true")]
    [InlineData("'2020-01-01T00:00:00'^^xsd:dateTime < '2020-01-01T00:00:01Z'^^xsd:dateTimeStamp", "true")]
    [InlineData("'2020-01-01T00:00:00.00000000001Z'^^xsd:dateTime > '2020-01-01T00:00:00Z'^^xsd:dateTime", "true")]
    [InlineData("'-0044-03-15'^^xsd:date < '12000-01-01'^^xsd:date", "true")]
    [InlineData("'2006-08-23'^^xsd:date = '2006-08-23Z'^^xsd:date", null)]
    [InlineData("'2006-08-23'^^xsd:date != '2001-01-01Z'^^xsd:date", "true")]
    [InlineData("'2006-08-23'^^xsd:date < '2007-01-01T00:00:00'^^xsd:dateTime", null)]
    [InlineData("'24:00:00'^^xsd:time = '00:00:00'^^xsd:time", "true")]
    [InlineData("'1999'^^xsd:gYear < '2000'^^xsd:gYear", "true")]
    [InlineData("'P1Y'^^xsd:yearMonthDuration = 'P12M'^^xsd:duration", "true")]
    [InlineData("'PT36H'^^xsd:duration > 'P1D'^^xsd:dayTimeDuration", "true")]
    [InlineData("'P1M'^^xsd:duration < 'P32D'^^xsd:duration", "true")]
    [InlineData("'P1M'^^xsd:duration < 'P30D'^^xsd:duration", null)]
    public void Dates_compare_on_the_time_line(string expression, string? expected) => expression.Gives(expected);

    [Theory]
    [InlineData("YEAR('2010-12-31T23:30:00-08:00'^^xsd:dateTime)", "2010")]
    [InlineData("YEAR('-0044-03-15'^^xsd:date)", "-44")]
    [InlineData("YEAR('1984'^^xsd:gYear)", "1984")]
    [InlineData("MONTH('--02-29'^^xsd:gMonthDay)", "2")]
    [InlineData("DAY('2010-12-31T24:00:00'^^xsd:dateTime)", "1")]
    [InlineData("HOURS('2010-12-31T23:30:00-08:00'^^xsd:dateTime)", "23")]
    [InlineData("HOURS('2010-12-31'^^xsd:date)", null)]
    [InlineData("MINUTES('23:30:00'^^xsd:time)", "30")]
    [InlineData("SECONDS('-0001-01-10T14:45:13.815'^^xsd:dateTime)", "13.815")]
    [InlineData("TIMEZONE('2011-01-10T14:45:13-05:30'^^xsd:dateTime)", "'-PT5H30M'^^xsd:dayTimeDuration")]
    [InlineData("TIMEZONE('2011-01-10T14:45:13Z'^^xsd:dateTime)", "'PT0S'^^xsd:dayTimeDuration")]
    [InlineData("TIMEZONE('2011-01-10T14:45:13'^^xsd:dateTime)", null)]
    [InlineData("TZ('2011-01-10T14:45:13'^^xsd:dateTime)", "''")]
    [InlineData("YEAR('2011-01-10')", null)]
    public void Parts_are_read_on_the_clock_of_the_value(string expression, string? expected) => expression.Gives(expected);

    [Theory]
    [InlineData("'2020-01-31'^^xsd:date + 'P1M'^^xsd:duration", "'2020-02-29'^^xsd:date")]
    [InlineData("'2020-03-01T00:00:00+02:00'^^xsd:dateTime - 'PT0.5S'^^xsd:duration", "'2020-02-29T23:59:59.5+02:00'^^xsd:dateTime")]
    [InlineData("'23:00:00'^^xsd:time + 'PT2H'^^xsd:duration", "'01:00:00'^^xsd:time")]
    [InlineData("'2021-01-01'^^xsd:date - '2020-01-01'^^xsd:date", "'P366D'^^xsd:dayTimeDuration")]
    [InlineData("'PT90M'^^xsd:dayTimeDuration * 2", "'PT3H'^^xsd:dayTimeDuration")]
    [InlineData("'P3D'^^xsd:duration / 'PT12H'^^xsd:duration", "6.0")]
    [InlineData("'P1M'^^xsd:duration - 'P1D'^^xsd:duration", null)]
    [InlineData("'2020-01-01'^^xsd:date + 1", null)]
    public void Dates_and_durations_add_up(string expression, string? expected) => expression.Gives(expected);

    [Theory]
    [InlineData("xsd:date('2020-05-06T23:00:00-03:00'^^xsd:dateTime)", "'2020-05-06-03:00'^^xsd:date")]
    [InlineData("xsd:dateTime('2020-05-06'^^xsd:date)", "'2020-05-06T00:00:00'^^xsd:dateTime")]
    [InlineData("xsd:time('2020-05-06T23:00:00.500Z'^^xsd:dateTime)", "'23:00:00.5Z'^^xsd:time")]
    [InlineData("xsd:gYear('2020-05-06'^^xsd:date)", "'2020'^^xsd:gYear")]
    [InlineData("xsd:duration('PT100H')", "'P4DT4H'^^xsd:duration")]
    [InlineData("xsd:date('1900-02-29')", null)]
    [InlineData("xsd:date('2020-1-1')", null)]
    [InlineData("xsd:date('02020-01-01')", null)]
    [InlineData("xsd:dateTime('2020-01-01T24:00:01')", null)]
    [InlineData("xsd:dateTime('2020-01-01T00:00:00.')", null)]
    [InlineData("xsd:dateTime('2020-01-01T00:00:00+14:01')", null)]
    [InlineData("xsd:dateTime('99999999999-12-31T24:00:00')", null)]
    [InlineData("xsd:duration('P')", null)]
    [InlineData("xsd:duration('P1DT')", null)]
    [InlineData("xsd:dayTimeDuration('P1Y')", null)]
    public void Casts_check_the_form_and_keep_the_parts(string expression, string? expected) => expression.Gives(expected);

    [Fact]
    public void Subtraction_agrees_with_DateTimeOffset()
    {
        var (random, difference) = (new Random(3), Evaluator.Compile(Evaluator.Parse("?a - ?b")));
        for (int round = 0; round < 2_000; round++)
        {
            var (first, second) = (RandomTime(), RandomTime());
            difference.Evaluate(new TermRow(Literal.From(first), Literal.From(second))).ShouldBe(Literal.From(first - second));
            Literal.From(first).Value.ShouldBe(System.Xml.XmlConvert.ToString(first));
        }

        DateTimeOffset RandomTime() =>
            new(random.NextInt64(TimeSpan.TicksPerDay, DateTime.MaxValue.Date.Ticks), TimeSpan.FromMinutes(random.Next(-840, 841)));
    }

    [Fact]
    public void Now_is_the_same_throughout_a_run()
    {
        var (now, row) = (Evaluator.Compile(new Call(Builtin.Now, [])), new TermRow());

        now.Evaluate(row).ShouldBeSameAs(now.Evaluate(row));
        ((Literal)now.Evaluate(row)!).GetValue<DateTime>().ShouldBe(DateTime.UtcNow, TimeSpan.FromHours(0.5));
    }
}
