using static Idem.Sparql.Tests.Examples;

namespace Idem.Sparql.Tests;

public sealed class FunctionTests
{
    [Fact]
    public async Task A_host_function_serves_queries_and_rules_and_sees_every_name()
    {
        var options = new KnowledgeGraphOptions().AddFunction(
            ShortNames.Example + "size", terms => terms is [Iri name] ? Literal.From(name.Value.Length - ShortNames.Example.Length) : null);
        var graph = await GraphOf(":x :p :ab, 'text' . :ab owl:sameAs :abc .", options);
        await graph.AddRulesAsync(ShortNames.Declarations + ":sizes[?x, ?n] :- :p[?x, ?y], BIND(:size(?y) AS ?n) .");

        graph.Answer("SELECT ?n { :x :p ?y BIND(:size(?y) AS ?n) }").ShouldBe(["2", "3", "UNDEF"], ignoreOrder: true);
        graph.Answer("SELECT ?n { :x :sizes ?n }").ShouldBe(["2", "3"], ignoreOrder: true);
    }

    [Fact]
    public async Task A_host_function_that_throws_fails_the_query()
    {
        var options = new KnowledgeGraphOptions().AddFunction(ShortNames.Example + "f", _ => throw new FormatException("Out of ink."));
        var graph = await GraphOf(":x :p 1 .", options);

        Should.Throw<IdemException>(() => graph.Answer("SELECT ?y { :x :p ?y FILTER(:f(?y)) }"))
            .InnerException.ShouldBeOfType<FormatException>();
    }
}
