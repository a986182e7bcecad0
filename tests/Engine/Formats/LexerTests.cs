using System.Text;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;

namespace Idem.Engine.Tests.Formats;

public class LexerTests
{
    [Theory]
    [InlineData("?a<3", "Variable:a Less:< Integer:3")]
    [InlineData("?a<=?b && ?c>$d", "Variable:a LessOrEqual:<= Variable:b And:&& Variable:c Greater:> Variable:d")]
    [InlineData("?a-1 -?b", "Variable:a Integer:-1 Minus:- Variable:b")]
    [InlineData(
        "^:p?/(a|!:q)*",
        "Caret:^ PrefixedName::p Question:? Slash:/ OpenParen:( Word:a Pipe:| Bang:! PrefixedName::q CloseParen:) Star:*")]
    [InlineData("1. 1.5 .5e-3 1.e2 1e", "Integer:1 Dot:. Decimal:1.5 Double:.5e-3 Double:1.e2 Integer:1 Word:e")]
    [InlineData("true.GROUP_CONCAT", "Word:true Dot:. Word:GROUP_CONCAT")]
    [InlineData(@"e:a\.b%41:c. _:x.y.", "PrefixedName:e:a.b%41:c Dot:. BlankNode:x.y Dot:.")]
    [InlineData(@"'\u00e9\t'@en-GB ''^^<\U0001F600>", "String:é\t LanguageTag:en-GB String: DoubleCaret:^^ Iri:😀")]
    [InlineData("'''a''b\n''' # c\n\"\\uD83D\\uDE00\"", "String:a''b\n String:😀")]
    public void Sparql_is_cut_into_the_tokens_of_its_grammar(string text, string tokens) =>
        string.Join(' ', Tokens(Lexer.Over(text, "query", Dialect.Sparql)).Select(token => token.Shown)).ShouldBe(tokens);

    [Fact]
    public void A_sign_can_be_split_from_its_number()
    {
        var lexer = Lexer.Over("-1.5", "query", Dialect.Sparql);
        lexer.SplitSign();

        Tokens(lexer).Select(token => token.Shown).ShouldBe(["Minus:-", "Decimal:1.5"]);
    }

    [Fact]
    public void Rules_have_an_arrow_and_names()
    {
        var lexer = Lexer.Over("# rule: first one \n# other\n:C[?x]:-:D[?x].", "rules", Dialect.Rules);

        lexer.RuleName.ShouldBe("first one");
        Tokens(lexer).Select(token => token.Shown).Skip(3).Take(3).ShouldBe(["CloseBracket:]", "If::-", "PrefixedName::D"]);
        lexer.RuleName.ShouldBeNull();
    }

    [Theory]
    [InlineData("a\nb\r\nc\rd 'é😀' ~", 4, 8, "Did not expect '~'")]
    [InlineData("\n  'open\n'", 2, 3, "not closed")]
    [InlineData("'''a\nb\\x'''", 2, 2, "backslash")]
    [InlineData("<http://e/a b>", 1, 12, "Write it as %20")]
    [InlineData("<< <a> <b> <c> >>", 1, 1, "RDF-star")]
    [InlineData("\u001b[2J", 1, 1, "U+001B")]
    public void An_error_has_its_line_column_and_cause(string text, int line, int column, string cause)
    {
        var error = Should.Throw<SyntaxException>(() => Tokens(Lexer.Over(text, "data", Dialect.Data)));

        (error.Line, error.Column).ShouldBe((line, column));
        error.Reason.ShouldContain(cause);
    }

    [Fact]
    public void An_undeclared_prefix_is_told_what_to_declare() =>
        Should.Throw<SyntaxException>(() => Lexer.Over("foaf:name", "query", Dialect.Sparql).ReadIri())
            .Message.ShouldBe("query:1:1: The prefix 'foaf:' is not declared. Add PREFIX foaf: <http://xmlns.com/foaf/0.1/> before it.");

    [Fact]
    public void Tokens_and_places_do_not_depend_on_where_a_buffer_ends()
    {
        const string Text = "@prefix é: <http://e/\\u00e9é> .\r\n# 😀\r\né:a\\-b.c 1.5e3, -2, '''x\r\n😀\\n''' ,\r\"\"@en-GB; _:b.c ^^ [].";
        var whole = Tokens(Lexer.Over(Text, "data", Dialect.Data));

        for (int size = 1; size < 60; size++)
        {
            var window = new Window("data", int.MaxValue);
            window.Open(new MemoryStream(Encoding.UTF8.GetBytes(Text)), Place.Start, size);
            var lexer = new Lexer(window, Dialect.Data);
            lexer.Advance();
            Tokens(lexer).ShouldBe(whole);
        }
    }

    [Theory]
    [InlineData("http://a/b/c/d;p?q", "../../../g", "http://a/g")]
    [InlineData("http://a/b/c/d;p?q#f", "", "http://a/b/c/d;p?q")]
    [InlineData("http://a/b/c/d;p?q", "?y/../x", "http://a/b/c/d;p?y/../x")]
    [InlineData("http://a/b/c/d;p?q", "//g/./h/..", "http://g/")]
    [InlineData("http://Ex.org:80", "é/%7e", "http://Ex.org:80/é/%7e")]
    [InlineData("urn:a:b", "#c", "urn:a:b#c")]
    [InlineData("http://a/b", "HTTP://X/../y", "HTTP://X/../y")]
    public void References_are_resolved_and_nothing_is_normalised(string baseIri, string reference, string expected) =>
        IriResolver.Resolve(baseIri, reference).ShouldBe(expected);

    private static List<(string Shown, long Line, long Column)> Tokens(Lexer lexer)
    {
        var tokens = new List<(string, long, long)>();
        for (; lexer.Kind != TokenKind.End; lexer.Advance())
            tokens.Add(($"{lexer.Kind}:{lexer.Value}", lexer.Place.Line, lexer.Place.Column));
        return tokens;
    }
}
