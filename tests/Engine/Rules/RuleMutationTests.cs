using Idem.Engine.Expressions;
using Idem.Engine.Formats.Syntax;
using Idem.Engine.Rules;
using Idem.Engine.Tests.Expressions;

namespace Idem.Engine.Tests.Rules;

public class RuleMutationTests
{
    private static readonly string[] Samples =
    [
        "PREFIX : <e:>\n# rule: one\n:C[?x] , [ ?y , a , :D ] :- :p[?x, ?y] , [?y, ?p, 'a\\n'@en] .\n:p[:a, -1.5] . :q[:a, 1e3] :- .",
        "@prefix : <e:> . BASE <e:/> :p[?x, ?z] :- :n[?x, ?y] , " +
            "FILTER ( ?y > 1 && !( ?y IN ( 2 , 3.0 ) ) || ?x != <a> ) , BIND( IRI( 'b' ) AS ?z ) .",
        "PREFIX : <e:> :C[?x] :- :D[?x] , NOT :E[?x] , NOT EXISTS ?y , ?z IN ( :p[?x, ?y] , :p[?y, ?z] , NOT EXISTS ?x IN :q[?z, ?x] ) .",
        "PREFIX : <e:> :p[?g, ?n] :- " +
            "AGGREGATE( :p[?x, ?g] ON ?g BIND COUNT( * ) AS ?n BIND GROUP_CONCAT( DISTINCT ?x ; SEPARATOR = '|' ) AS ?t ) .",
        "<e:C>[?v] :- FILTER REGEX( ?v , '^.' ) , " +
            @"BIND( REPLACE( SUBSTR( 'abc😀' , 2 ) , '(b+)[^a-c\\S-[x]]?\\P{L}{0,2}|[😀-😂]' , '$1' , 'ix' ) AS ?v ) .",
        "<e:C>[?v] :- BIND( '2020-02-29T24:00:00-05:00'^^xsd:dateTime - xsd:duration( 'P1Y2M3DT4.5S' ) * ROUND( 7 / -3 - +.5 ) AS ?v ) .",
    ];

    [Fact]
    public void A_damaged_rule_is_refused_or_else_reads_back_and_evaluates() =>
        Mutations.Run(Samples, ReadTwiceAndEvaluate, quickRuns: 10_000);

    private static void ReadTwiceAndEvaluate(string text)
    {
        foreach (var rule in RuleParser.Parse(text, "mutated", new()))
        {
            // A syntax error here would pass for a refusal.
            Should.NotThrow(() => RuleParser.Parse(rule.Text, "printed", new())).ShouldHaveSingleItem().Text.ShouldBe(rule.Text);
            var expressions = rule.Body.Select(premise => (premise as Condition)?.Test ?? (premise as Assignment)?.Value).OfType<Expr>();
            foreach (var expr in expressions)
                new ExprCompiler(new(), slotOf: _ => 0).Compile(expr).Evaluate(new KeyedRow(Literals.Of(2)));
        }
    }
}
