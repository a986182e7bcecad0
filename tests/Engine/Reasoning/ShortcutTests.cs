namespace Idem.Engine.Tests.Reasoning;

/// <summary>An axiom that only abbreviates others has no rule of its own, and must get one when they no longer speak for it.</summary>
public class ShortcutTests
{
    [Theory]
    [InlineData(":A rdfs:subClassOf :B", ":B rdfs:subClassOf :C", ":A rdfs:subClassOf :C", ":x a :A", ":x a :C")]
    [InlineData(":p rdfs:subPropertyOf :q", ":q rdfs:subPropertyOf :r", ":p rdfs:subPropertyOf :r", ":x :p :y", ":x :r :y")]
    [InlineData(":p rdfs:domain :B", ":B rdfs:subClassOf :C", ":p rdfs:domain :C", ":x :p :y", ":x a :C")]
    [InlineData(":p rdfs:subPropertyOf :q", ":q rdfs:range :C", ":p rdfs:range :C", ":x :p :y", ":y a :C")]
    public async Task One_that_is_asserted_later_outlives_its_path(
        string first, string second, string shortcut, string data, string derived)
    {
        await using var graph = await Example.GraphAsync($"{first} . {second} . {data}", "", new());
        await graph.AddAsync(Example.Triples(shortcut));

        await graph.RemoveAsync(Example.Triples(first));

        graph.Expanded().ShouldContain(Example.Triples(derived)[0]);
    }

    [Fact]
    public async Task One_whose_path_is_merged_into_it_takes_over()
    {
        foreach (int seed in Enumerable.Range(0, 8))
        {
            await using var graph = await Example.GraphAsync(
                ":A rdfs:subClassOf :B . :B rdfs:subClassOf :C", "", new() { Tuning = Example.Tiny(seed) });
            await graph.AddAsync(Example.Triples(":B owl:sameAs :C"));

            await graph.AddAsync(Example.Triples(":x a :A"));

            graph.Expanded().ShouldContain(Example.Triples(":x a :C")[0]);
        }
    }

    [Fact]
    public async Task One_that_is_another_axiom_under_another_name_is_not_passed_over()
    {
        await using var graph = await Example.GraphAsync("rdfs:domain owl:sameAs rdfs:subClassOf", "", new());

        await graph.AddAsync(Example.Triples(":q rdfs:domain :C . :p rdfs:subPropertyOf :q . :x a :p"));

        graph.Expanded().ShouldContain(Example.Triples(":x a :C")[0]);
    }
}
