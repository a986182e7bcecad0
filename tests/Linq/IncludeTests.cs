namespace Idem.Linq.Tests;

public class IncludeTests
{
    private static readonly World World = World.Shared;
    private static readonly KnowledgeGraph Graph = World.Load(Reasoning.Rdfs, Equality.Rewrite);

    private static IQueryable<Person> People => Graph.Query<Person>().OrderBy(p => p.Id);

    [Fact]
    public void References_are_not_loaded_unless_included()
    {
        var people = People.ToList();

        people.ShouldAllBe(p => p.Manager == null && p.Knows.Count == 0);
        people.Select(p => p.Tags).ShouldBe(World.People.Select(p => p.Tags));
    }

    [Fact]
    public void Included_references_are_those_of_the_plain_objects()
    {
        var people = People.Include(p => p.Knows).Include(p => p.KnownBy).Include(p => p.Manager).Include(p => p.Employer);

        Show(people.ToList(), p => new { p.Knows, p.KnownBy, p.Manager, p.Employer });
    }

    [Fact]
    public void Each_entity_is_one_object_even_in_a_cycle()
    {
        var people = People.Include(p => p.Knows).ThenInclude(k => k.Knows)
            .Include(p => p.Employer).ThenInclude(c => c.Staff).ToDictionary(p => p.Id);

        people.Values.SelectMany(p => p.Knows).ShouldAllBe(k => ReferenceEquals(k, people[k.Id]));
        people.Values.Where(p => p.Employer != null).ShouldAllBe(p => p.Employer!.Staff.Contains(p));
        people.Values.ShouldContain(p => Traverse.OneOrMore(p, x => x.Knows).Contains(p));
    }

    [Fact]
    public void A_page_counts_parents_and_not_children()
    {
        var page = People.Include(p => p.Knows).Skip(3).Take(3).ToList();

        page.Select(p => p.Knows.Count).ShouldBe(World.People[3..6].Select(p => p.Knows.Count));
        page.ShouldContain(p => p.Knows.Count == 0);
    }

    [Fact]
    public void A_path_may_be_written_with_dots_in_a_lambda_or_a_string()
    {
        Show(People.Include(p => p.Manager!.Employer).ToList(), p => p.Manager?.Employer);
        Show(People.Include("Knows.Employer").ToList(), p => p.Knows.Select(k => k.Employer));
    }

    [Fact]
    public void A_member_of_a_subclass_is_included_through_a_cast() =>
        Show(People.Include(p => ((Student)p).Tutor).ToList(), p => (p as Student)?.Tutor);

    [Fact]
    public void An_include_may_filter_order_and_page()
    {
        foreach (string city in new[] { "Oslo", "Rome" })
        {
            var people =
                People.Include(p => p.Knows.Where(k => k.City == city).OrderByDescending(k => k.Age).Take(2)).ThenInclude(k => k.Employer);

            Rendering.Of(people.AsEnumerable().Select(p => p.Knows.Select(k => (k, k.Employer))), inOrder: true).ShouldBe(Rendering.Of(
                World.People.Select(
                    p => p.Knows.Where(k => k.City == city).OrderByDescending(k => k.Age).Take(2).Select(k => (k, k.Employer))), true));
        }
    }

    [Fact]
    public void Includes_stay_with_the_entity_through_a_projection()
    {
        var rows = People.Include(p => p.Manager).ThenInclude(m => m.Employer).Select(p => new { p, p.Manager }).ToList();

        rows.ShouldAllBe(row => ReferenceEquals(row.p.Manager, row.Manager));
        Show([.. rows.Select(row => row.p)], p => p.Manager?.Employer);
    }

    [Fact]
    public void An_include_of_what_is_not_mapped_names_the_member() =>
        Should.Throw<InvalidOperationException>(() => People.Include("Knows.Nope").ToList()).Message.ShouldContain(
            "Person has no mapped property Nope");

    [Fact]
    public void An_entity_that_comes_twice_is_one_object()
    {
        var managers = Graph.Query<Person>().Select(p => p.Manager).Where(m => m != null).ToList();

        managers.Distinct().Count().ShouldBe(managers.DistinctBy(m => m!.Id).Count());
        managers.Distinct().Count().ShouldBeLessThan(managers.Count);
    }

    private static void Show(List<Person> loaded, Func<Person, object?> part) =>
        Rendering.Of(loaded.Select(part), inOrder: true).ShouldBe(Rendering.Of(World.People.Select(part), inOrder: true));
}
