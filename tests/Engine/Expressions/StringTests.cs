using Idem.Engine.Expressions;

namespace Idem.Engine.Tests.Expressions;

public class StringTests
{
    [Theory]
    [InlineData("STRLEN('a😀b')", "3")]
    [InlineData("STRLEN(1)", null)]
    [InlineData("SUBSTR('a😀bc'@en, 2, 2)", "'😀b'@en")]
    [InlineData("SUBSTR('12345', 0, 3)", "'12'")]
    [InlineData("SUBSTR('12345', 1.5, 2.6)", "'234'")]
    [InlineData("SUBSTR('12345', 4, -1)", "''")]
    [InlineData("SUBSTR('12345', 99999999999999999999)", "''")]
    [InlineData("SUBSTR('12345', 'NaN'^^xsd:double)", "''")]
    [InlineData("UCASE('straße ıi'@de)", "'STRASSE II'@de")]
    [InlineData("LCASE('İI ΟΔΟΣ')", @"'i\u0307i οδος'")]
    [InlineData("ENCODE_FOR_URI('a b/é😀~')", "'a%20b%2F%C3%A9%F0%9F%98%80~'")]
    [InlineData("MD5('abc')", "'900150983cd24fb0d6963f7d28e17f72'")]
    [InlineData("SHA1('abc')", "'a9993e364706816aba3e25717850c26c9cd0d89d'")]
    [InlineData("STRLEN(SHA256('')) + STRLEN(SHA384('')) + STRLEN(SHA512(''))", "288")]
    [InlineData("MD5('abc'@en)", null)]
    public void Strings_are_made_of_code_points(string expression, string? expected) => expression.Gives(expected);

    [Theory]
    [InlineData("CONTAINS('abc'@en, 'b')", "true")]
    [InlineData("CONTAINS('abc', 'b'@en)", null)]
    [InlineData("STRSTARTS('abc'@en, 'a'@de)", null)]
    [InlineData("STRENDS('abc'@en, 'c'@EN)", "true")]
    [InlineData("STRBEFORE('abc'@en, 'bc')", "'a'@en")]
    [InlineData("STRBEFORE('abc'@en, 'z')", "''")]
    [InlineData("STRAFTER('abc'@en, '')", "'abc'@en")]
    [InlineData("CONCAT('a'@en, 'b'@en)", "'ab'@en")]
    [InlineData("CONCAT('a'@en, 'b')", "'ab'")]
    [InlineData("CONCAT('a', 1)", null)]
    [InlineData("CONCAT()", "''")]
    [InlineData("LANGMATCHES('de-CH', 'DE')", "true")]
    [InlineData("LANGMATCHES('den', 'de')", "false")]
    [InlineData("LANGMATCHES('', '*')", "false")]
    public void Language_tags_must_be_compatible(string expression, string? expected) => expression.Gives(expected);

    [Theory]
    [InlineData("STR(01)", "'01'")]
    [InlineData("LANG('a'@en-GB)", "'en-GB'")]
    [InlineData("DATATYPE('a'@en)", "rdf:langString")]
    [InlineData("DATATYPE(:a)", null)]
    [InlineData("IRI('http://E/é')", "<http://E/é>")]
    [InlineData("IRI('relative')", null)]
    [InlineData("IRI('../b', <http://e/x/y/z>)", "<http://e/x/b>")]
    [InlineData("IRI('http://e/a b')", null)]
    [InlineData("STRDT('x', xsd:integer)", "'x'^^xsd:integer")]
    [InlineData("STRDT('x', rdf:langString)", null)]
    [InlineData("STRLANG('x', 'en-US')", "'x'@en-US")]
    [InlineData("STRLANG('x', '')", null)]
    [InlineData("STRLANG('x', 'e n')", null)]
    [InlineData("STRLANG('x'@de, 'en')", null)]
    public void Only_terms_that_RDF_can_write_are_built(string expression, string? expected) => expression.Gives(expected);

    [Fact]
    public void A_labelled_blank_node_lasts_for_one_solution()
    {
        var (node, row) = (Evaluator.Compile(new Call(Builtin.BNode, [Evaluator.Parse("'x'")])), new TermRow());
        var first = node.Evaluate(row).ShouldBeOfType<BlankNode>();

        node.Evaluate(row).ShouldBe(first);
        row.NextSolution();
        node.Evaluate(row).ShouldNotBe(first);
    }

    [Theory]
    [InlineData("CONCAT(?a, ?a, ?a)")]
    [InlineData("REPLACE(?a, '.', '$0$0$0')")]
    [InlineData("ENCODE_FOR_URI(?a)")]
    public void A_string_past_the_longest_term_is_refused(string expression)
    {
        var compiled = Evaluator.Compile(Evaluator.Parse(expression), new() { Limits = { MaxTermLength = 100 } });

        compiled.Evaluate(new TermRow(new Literal(new string(' ', 33)))).ShouldNotBeNull().Value.Length.ShouldBe(99);
        Should.Throw<LimitExceededException>(() => compiled.Evaluate(new TermRow(new Literal(new string(' ', 34)))))
            .Message.ShouldContain("MaxTermLength");
    }
}
