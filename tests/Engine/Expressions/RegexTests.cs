namespace Idem.Engine.Tests.Expressions;

public class RegexTests
{
    [Theory]
    [InlineData("REGEX('Alice'@en, '^ali', 'i')", "true")]
    [InlineData("REGEX('Alice', '^lic')", "false")]
    [InlineData("REGEX('Alice', 'ice$')", "true")]
    [InlineData(@"REGEX('a\n', 'a+$')", "false")]
    [InlineData(@"REGEX('a\nb', '^b$', 'm')", "true")]
    [InlineData(@"REGEX('a\rb', 'a.b')", "false")]
    [InlineData(@"REGEX('a\nb', 'a.b', 's')", "true")]
    [InlineData("REGEX('ab', 'a b', 'x')", "true")]
    [InlineData("REGEX('a #', 'a[ ]#', 'x')", "true")]
    [InlineData("REGEX('a+b', 'A+B', 'qi')", "true")]
    [InlineData("REGEX('e', '[a-z-[aeiou]]')", "false")]
    [InlineData("REGEX('-', '[^-a]')", "false")]
    [InlineData("REGEX('b', '[^a-]')", "true")]
    [InlineData(@"REGEX('x:1', '^\\i\\c*$')", "true")]
    [InlineData(@"REGEX('\u00A0', '\\s')", "false")]
    [InlineData(@"REGEX('abab', '^(ab)\\1$')", "true")]
    [InlineData(@"REGEX('an apple', '\\bapple\\b')", "true")]
    [InlineData("REGEX('a', '(')", null)]
    [InlineData("REGEX('a', '[a')", null)]
    [InlineData("REGEX('a', 'a', 'z')", null)]
    [InlineData("REGEX(:a, 'a')", null)]
    public void Patterns_mean_what_they_mean_in_XPath(string expression, string? expected) => expression.Gives(expected);

    [Theory]
    [InlineData("REGEX('😀', '^.$')", "true")]
    [InlineData("REGEX('😀😀', '^😀{2}$')", "true")]
    [InlineData("REGEX('😁', '^[😀-😂]$')", "true")]
    [InlineData("REGEX('😃', '[😀-😂]')", "false")]
    [InlineData("REGEX('😃', '^[^😀-😂]$')", "true")]
    [InlineData("REGEX('😁', '^[a-😂]$')", "true")]
    [InlineData("REPLACE('a😀', '[^a]', '_')", "'a_'")]
    [InlineData(@"REPLACE('a😀', '\\W', '_')", "'a_'")]
    [InlineData(@"REPLACE('😀', '\\P{L}', '_')", "'_'")]
    [InlineData(@"REPLACE('😀', '[\\s\\S]', '_')", "'_'")]
    [InlineData(@"REPLACE('😀', '\\P{L}', '$0 ')", "'😀 '")]
    [InlineData(@"REPLACE('😀', '\\p{Cs}', '$0 ')", null)]
    public void A_character_beyond_the_basic_plane_is_one_character(string expression, string? expected) => expression.Gives(expected);

    [Theory]
    [InlineData("REPLACE('abcd'@en, '(b)(x)?', '[$1$2$3]')", "'a[b]cd'@en")]
    [InlineData("REPLACE('ab', '(a)', '$10')", "'a0b'")]
    [InlineData(@"REPLACE('ab', 'a', '\\$\\\\')", @"'$\\b'")]
    [InlineData("REPLACE('a.b', '.', '$', 'q')", "'a$b'")]
    [InlineData("REPLACE('ab', 'a', '$')", null)]
    [InlineData(@"REPLACE('ab', 'a', '\\n')", null)]
    [InlineData("REPLACE('ab', 'x*', '-')", null)]
    public void Replacements_name_groups_with_dollars(string expression, string? expected) => expression.Gives(expected);

    [Fact]
    public void A_pattern_that_backtracks_for_ever_is_answered_in_linear_time()
    {
        var regex = Evaluator.Compile(Evaluator.Parse("REGEX(?a, '^(a|aa)+$')"), new() { Limits = { RegexTimeout = TimeSpan.MaxValue } });

        regex.Test(new TermRow(new Literal(new string('a', 200) + "b"))).ShouldBe(false);
        regex.Test(new TermRow(new Literal(new string('a', 200)))).ShouldBe(true);
    }

    [Fact]
    public void A_pattern_that_needs_backtracking_stops_at_the_time_limit()
    {
        var options = new KnowledgeGraphOptions { Limits = { RegexTimeout = TimeSpan.FromMilliseconds(100) } };
        var regex = Evaluator.Compile(Evaluator.Parse(@"REGEX(?a, '^(a|aa)+\\1$')"), options);

        Should.Throw<LimitExceededException>(() => regex.Test(new TermRow(new Literal(new string('a', 200) + "b"))))
            .Message.ShouldContain("RegexTimeout");
    }

    [Fact]
    public void A_pattern_of_more_than_a_million_characters_is_refused() =>
        Should.Throw<LimitExceededException>(() => Evaluator.Evaluate("REGEX('a', ?a)", new Literal(new string('.', 1_000_001))))
            .Message.ShouldContain("longer than 1000000 characters");

    [Theory]
    [InlineData("(a", ")*")]
    [InlineData("[a-", "]")]
    public void A_pattern_may_nest_a_thousand_deep_and_no_deeper(string open, string close)
    {
        SmallThread.Run(() => Match(1_000)).ShouldNotBeNull();
        Should.Throw<LimitExceededException>(() => Match(100_000)).Message.ShouldContain("nests more than 1000");

        Term? Match(int depth) => Evaluator.Evaluate(
            "REGEX('ab', ?a)", new Literal(string.Concat([.. Enumerable.Repeat(open, depth), "b", .. Enumerable.Repeat(close, depth)])));
    }
}
