namespace Idem.Linq.Tests;

public sealed class SavingTests : IAsyncLifetime
{
    private const string A = Ex.Ns + "a";
    private const string C = Ex.Ns + "c";

    private KnowledgeGraph _graph = null!;
    private GraphUnitOfWork _work = null!;
    private HashSet<string> _before = [];

    public async Task InitializeAsync()
    {
        _graph = await Ex.Load(
            """
            :label rdfs:subPropertyOf :name . :likes rdfs:subPropertyOf :knows . :years owl:sameAs :age . :Student rdfs:subClassOf :Person .
            :a a :Person ; owl:sameAs :b ; :tag "red", "blue" ; :likes :c .
            :b :years "030"^^xsd:int ; :name "Ann"@en ; :knows :d2 ; :manager :c ; :unmapped 1 .
            :c a :Student ; :label "Cy" ; :city "Bern", "Oslo" .
            :d a :Person ; owl:sameAs :d2 .
            """,
            new KnowledgeGraphOptions());
        _work = new GraphUnitOfWork(_graph);
        _before = Asserted();
    }

    public async Task DisposeAsync() => await _graph.DisposeAsync();

    [Fact]
    public async Task Loading_and_saving_writes_nothing()
    {
        _work.Query<Person>().Include(p => p.Knows).Include(p => p.KnownBy).Include(p => p.Manager).ToList().Count.ShouldBe(3);
        long version = _graph.Snapshot().Version;

        (await Save()).Write.Version.ShouldBe(version);
    }

    [Fact]
    public async Task A_changed_value_replaces_the_old_one_under_the_alias_and_spelling_that_it_had()
    {
        var ann = _work.Find<Person>(A)!;
        (ann.Age, ann.Name) = (31, "Anna");

        var result = await Save("-b years \"030\"^^int", "+b age \"31\"^^integer", "-b name \"Ann\"@en", "+b name \"Anna\"@en");

        (result.Write.Added, result.Write.Removed, result.Warnings.Count).ShouldBe((2, 2, 0));
        await Save();
    }

    [Fact]
    public async Task Null_removes_a_value_and_collections_write_their_difference()
    {
        var ann = _work.Query<Person>().Include(p => p.Knows).Single(p => p.Id == A);
        ann.Age = null;
        ann.Tags = ["blue", "green"];
        ann.Knows.RemoveAll(k => k.Id == Ex.Ns + "d");
        ann.Knows.Add(ann);

        await Save("-b years \"030\"^^int", "-a tag \"red\"", "+a tag \"green\"", "-b knows d2", "+a knows a");
    }

    [Fact]
    public async Task An_inferred_value_is_never_asserted()
    {
        var (ann, cy) = (_work.Find<Person>(A)!, _work.Find<Person>(C)!);
        cy.Age = 20;
        ann.Knows.Add(cy);

        await Save("+c age \"20\"^^integer");

        _work = new GraphUnitOfWork(_graph);
        _work.Add(_graph.Query<Person>().Include(p => p.Knows).Single(p => p.Id == A));
        await Save();
    }

    [Fact]
    public async Task Removing_what_is_still_inferred_tells_the_caller()
    {
        var ann = _work.Query<Person>().Include(p => p.Knows).Single(p => p.Id == A);
        var cy = ann.Knows.Single(k => k.Id == C);
        ann.Knows.Remove(cy);
        cy.Name = null;

        var result = await Save();

        result.StillInferred.Select(Short).ShouldBe(["a knows c", "c name \"Cy\""], ignoreOrder: true);
        result.Warnings.ShouldAllBe(warning => warning.EndsWith("still inferred.", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Other_values_of_a_single_valued_property_stay_and_are_reported_if_they_win()
    {
        _work.Find<Person>(C)!.City = "Rome";

        var result = await Save("-c city \"Bern\"", "+c city \"Rome\"");

        result.Warnings.ShouldHaveSingleItem().ShouldContain("reads as \"Oslo\"");
    }

    [Fact]
    public async Task A_reference_that_was_not_loaded_can_be_replaced()
    {
        _work.Find<Person>(A)!.Manager = _work.Find<Person>(Ex.Ns + "d2");

        await Save("-b manager c", "+b manager d");
    }

    [Fact]
    public async Task A_value_written_by_another_in_the_meantime_is_replaced_too()
    {
        var (mine, other) = (_work.Find<Person>(A)!, new GraphUnitOfWork(_graph));
        other.Find<Person>(A)!.Age = 1;
        await other.SaveChangesAsync();
        mine.Age = 2;

        await Save("-b years \"030\"^^int", "+b age \"2\"^^integer");
    }

    [Fact]
    public async Task Adding_follows_references_and_gives_ids()
    {
        var firm = new Company
        {
            Name = "Acme",
            Site = new Uri("https://Acme.example"),
            Founded = new DateOnly(2001, 2, 3),
            Shift = TimeSpan.FromHours(8),
        };
        var eve = new Doctoral
        {
            Id = Ex.Ns + "e",
            Level = Level.Chief,
            Born = new DateTime(2000, 1, 1),
            Salary = 1.50m,
            Marks = [1],
            Employer = firm,
        };
        _work.Add(eve);
        _work.Find<Student>(eve.Id).ShouldBeSameAs(eve);

        await _work.SaveChangesAsync();

        firm.Id.Value.ShouldStartWith("urn:uuid:");
        eve.Aliases = [eve.Id];
        var loaded = _graph.Query<Person>().Include(p => p.Employer).Single(p => p.Level == Level.Chief);
        Rendering.Of((loaded, loaded.Employer), inOrder: true).ShouldBe(Rendering.Of((eve, firm), inOrder: true));
        _work.Query<Company>().Single().ShouldBeSameAs(firm);
        _before = Asserted();
        await Save();
    }

    [Fact]
    public async Task An_object_that_holds_only_the_id_of_an_entity_changes_nothing_in_it()
    {
        _work.Find<Person>(A)!.KnownBy.Add(new Person { Id = C });

        await Save("+c knows a");
    }

    [Fact]
    public async Task Removing_an_entity_removes_it_under_every_name_and_the_links_to_it()
    {
        var ann = _work.Query<Person>().Include(p => p.Knows).Single(p => p.Id == A);
        _work.Remove(ann.Knows.Single(k => k.Id != C));

        await Save("-d type Person", "-d sameAs d2", "-b knows d2");

        await Save();
        _work.Remove(new Person { Id = Ex.Ns + "b" });
        await _work.SaveChangesAsync();
        _graph.Query<Person>().Select(p => p.Id).ShouldBe([C]);
    }

    [Fact]
    public async Task An_object_that_is_added_and_removed_is_not_written()
    {
        var eve = new Person { Name = "Eve" };
        _work.Add(eve);
        _work.Find<Person>(A)!.Knows.Add(eve);
        _work.Remove(eve);

        await Save();
    }

    [Fact]
    public async Task Aliases_link_and_unlink()
    {
        _work.Find<Person>(A)!.Aliases.Remove(Ex.Ns + "b");
        _work.Find<Person>(C)!.Aliases.Add(Ex.Ns + "c2");

        await Save("-a sameAs b", "+c sameAs c2");
    }

    [Fact]
    public async Task A_save_that_fails_writes_nothing_and_can_be_tried_again()
    {
        var ann = _work.Find<Person>(A)!;
        var eve = new Person { Id = "eve" };
        ann.Tags.Remove("red");
        _work.Add(eve);

        (await Should.ThrowAsync<InvalidOperationException>(() => Save())).Message.ShouldContain("not an absolute IRI");
        _work.Remove(eve);
        await Should.ThrowAsync<OperationCanceledException>(() => _work.SaveChangesAsync(new CancellationToken(canceled: true)));

        Asserted().ShouldBe(_before, ignoreOrder: true);
        await Save("-a tag \"red\"");
    }

    [Fact]
    public async Task An_id_cannot_be_changed()
    {
        _work.Find<Person>(A)!.Id = Ex.Ns + "z";

        (await Should.ThrowAsync<InvalidOperationException>(() => Save())).Message.ShouldContain("Person.Id");
    }

    [Fact]
    public async Task An_entity_stays_one_object_with_its_changes_through_queries_and_merges()
    {
        var cy = _work.Find<Person>(C)!;
        cy.Knows.Add(cy);
        await _graph.AddAsync([new Triple(Ex.Name("c"), new Iri("http://www.w3.org/2002/07/owl#sameAs"), Ex.Name("bb"))]);
        _before = Asserted();

        _work.Query<Person>().Include(p => p.Knows).Single(p => p.Name == "Cy").ShouldBeSameAs(cy);
        var untracked = _work.Query<Person>().AsNoTracking().Single(p => p.Name == "Cy");
        untracked.Age = 99;

        await Save("+c knows c");
    }

    private static string Short(Triple triple) => string.Join(' ', new[] { triple.Subject, triple.Predicate, triple.Object }.Select(term =>
        System.Text.RegularExpressions.Regex.Replace(term.ToString(), "<[^>]*[/#]([^/#>]*)>", "$1")));

    private HashSet<string> Asserted()
    {
        var closure = _graph.Snapshot().Closure;
        return [.. closure.AssertedQuads().Select(quad => Short(closure.Decode(quad.Fact)))];
    }

    /// <summary>Saves, and checks that exactly these triples were added (+) and removed (-).</summary>
    private async Task<SaveResult> Save(params string[] expected)
    {
        var result = await _work.SaveChangesAsync();
        var after = Asserted();
        after.Except(_before).Select(triple => $"+{triple}")
            .Concat(_before.Except(after).Select(triple => $"-{triple}")).ShouldBe(expected, ignoreOrder: true);
        _before = after;
        return result;
    }
}
