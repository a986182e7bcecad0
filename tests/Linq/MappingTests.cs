using System.Collections.Immutable;
using System.Collections.ObjectModel;
using Microsoft.Extensions.Logging;

namespace Idem.Linq.Tests;

public class MappingTests
{
    private const string Name = Ex.Ns + "name";
    private const string Next = Ex.Ns + "next";
    private const string Thing = Ex.Ns + "Thing";

    [Fact]
    public async Task A_record_is_filled_through_its_constructor_and_may_refer_to_itself()
    {
        await using var graph = await Ex.Load(""":a a :Thing ; :name "A" ; :next :a, :b . :b :name "B" .""");

        var link = graph.Query<Link>().Include(l => l.Next).Single(l => l.Name == "A");

        (link.Id.OriginalString, link.Note).ShouldBe((Ex.Ns + "a", "none"));
        link.Next.Select(next => next.Name).ShouldBe(["A", "B"]);
        link.Next[0].ShouldBeSameAs(link);
    }

    [Fact]
    public async Task A_class_without_attributes_is_mapped_in_code()
    {
        var options = new KnowledgeGraphOptions()
            .Map<Plain>(Thing, plain =>
                plain.Id(p => p.Key).Aliases(p => p.Names).Property(p => p.Title, Name, "de").InverseProperty(p => p.Previous, Next))
            .Map<Special>(Ex.Ns + "Special");
        await using var graph =
            await Ex.Load(""":a a :Special ; :next :b . :b a :Thing ; owl:sameAs :c ; :name "one"@en, "eins"@de-AT .""", options);

        var found = graph.Query<Plain>().Include(p => p.Previous).Single(p => p.Title == "eins");

        found.Names.ShouldBe([Ex.Name("b"), Ex.Name("c")]);
        found.Previous.ShouldBeOfType<Special>().Key.ShouldBe(Ex.Ns + "a");
        graph.Query<Plain>().Count().ShouldBe(2);
    }

    [Fact]
    public async Task Members_may_have_any_accessors_and_any_common_collection()
    {
        await using var graph = await Ex.Load(""":a a :Thing ; :name "x"@en, "x"@de, "y" .""");

        var found = graph.Query<Shelves>().Single();

        IEnumerable<string>[] lists = [found.ReadOnly, found.Immutable, found.Observable, found.InPlace];
        lists.ShouldAllBe(list => string.Concat(list) == "xxy");
        found.Set.ShouldBe(["x", "y"]);
        graph.Query<Shelves>().Select(s => s.Set.Count).Single().ShouldBe(2);
        found.Tagged.Select(name => name.Language).ShouldBe([null, "de", "en"], ignoreOrder: true);
    }

    [Fact]
    public async Task A_thing_with_two_classes_and_two_names_is_one_object_of_the_most_specific_type()
    {
        await using var graph = await Ex.Load(
            ":x a :Student, :Author ; owl:sameAs :y . :Student rdfs:subClassOf :Person . :Author rdfs:subClassOf :Person .",
            new KnowledgeGraphOptions());

        graph.Query<Person>().Count().ShouldBe(1);
        graph.Query<Person>().Single().ShouldBeOfType<Student>().Aliases.ShouldBe([Ex.Ns + "x", Ex.Ns + "y"]);
    }

    [Fact]
    public async Task Inferred_types_and_values_appear_like_any_other()
    {
        await using var graph = await Ex.Load(
            """:label rdfs:subPropertyOf :name ; rdfs:domain :Person . :knows a owl:SymmetricProperty . :a :label "Ann" . :b :knows :a .""",
            new KnowledgeGraphOptions());

        graph.Query<Person>().Where(p => p.Name == "Ann").SelectMany(p => p.Knows).Single().Id.ShouldBe(Ex.Ns + "b");
    }

    [Fact]
    public async Task Classes_properties_and_the_values_of_enums_match_through_their_aliases()
    {
        await using var graph = await Ex.Load(
            ":Human owl:sameAs :Person . :aged owl:sameAs :age . :boss owl:sameAs :big . :a a :Human ; :aged 3 ; :level :big .");

        graph.Query<Person>().Single(p => p.Age == 3 && p.Level == Level.Chief).Level.ShouldBe(Level.Chief);
    }

    [Fact]
    public async Task An_abstract_class_gives_the_instances_of_its_concrete_ones()
    {
        await using var graph = await Ex.Load(":a a :Cat ; :next :b, :c . :b a :Cat, :Animal . :c a :Animal .");

        graph.Query<Animal>().Count().ShouldBe(2);
        graph.Query<Animal>().Max(a => a.Next.Count).ShouldBe(1);
        graph.Query<Animal>().Include(a => a.Next).AsEnumerable().SelectMany(a => a.Next).ShouldHaveSingleItem().ShouldBeOfType<Cat>();
    }

    [Fact]
    public async Task A_class_with_no_RDF_class_stands_for_whatever_has_its_properties()
    {
        await using var graph = await Ex.Load(""":a :name "A" ; :next :b, :c . :b :next :c . :c :other 1 .""");

        graph.Query<Untyped>().OrderBy(u => u.Id).Select(u => u.Id).ShouldBe([Ex.Ns + "a", Ex.Ns + "b"]);
        graph.Find<Untyped>(Ex.Ns + "b").ShouldNotBeNull().Next.ShouldBe([Ex.Name("c")]);
        graph.Find<Untyped>(Ex.Ns + "c").ShouldBeNull();
    }

    [Fact]
    public async Task A_member_that_holds_names_compares_by_any_alias()
    {
        await using var graph = await Ex.Load(":a :next :c . :c owl:sameAs :b .");

        graph.Query<Untyped>().Single(u => u.Next.Contains(Ex.Name("c"))).Next.ShouldBe([Ex.Name("b")]);
        graph.Query<Untyped>().Count(u => !u.Next.Contains(Ex.Name("c"))).ShouldBe(0);
    }

    [Theory]
    [InlineData("de,en", "zwei")]
    [InlineData("fr,en", "two")]
    [InlineData("fr,", "zz")]
    [InlineData("fr", "dos")]
    public async Task Of_several_values_the_first_by_language_and_then_by_order_is_taken(string languages, string expected)
    {
        await using var graph = await Ex.Load(
            """:a a :Person ; :name "two"@en-GB, "zwei"@de, "dos"@es, "zz" .""",
            new KnowledgeGraphOptions { PreferredLanguages = languages.Split(',') });

        graph.Query<Person>().Single().Name.ShouldBe(expected);
        string[] all = ["two", "zwei", "dos", "zz"];
        all.Where(name => graph.Query<Person>().Any(p => p.Name == name)).ShouldBe([expected]);
    }

    [Fact]
    public async Task Several_values_and_values_that_do_not_convert_each_log_one_warning_for_a_property()
    {
        var log = new RecordingLog();
        await using var graph = await Ex.Load(
            """:a a :Person ; :age 10, 9 ; :score "high" . :b a :Student ; :age 1, 2 ; :score 1.5 .""",
            new KnowledgeGraphOptions { LoggerFactory = log, Reasoning = Reasoning.None });

        graph.Query<Person>().OrderBy(p => p.Id).AsEnumerable().Select(p => (p.Age, p.Score)).ShouldBe([(9, 0), (1, 0)]);

        log.Warnings.Count.ShouldBe(2);
        log.Warnings.ShouldContain(warning => warning.Contains("Person.Age holds one value"));
        log.Warnings.ShouldContain(warning => warning.Contains("Person.Score has the value \"high\", which does not convert to Int32"));
    }

    [Fact]
    public async Task A_blank_node_has_an_id_that_finds_it_again()
    {
        await using var graph = await Ex.Load("[] a :Person ; :age 4 .");

        string id = graph.Query<Person>().Single().Id;

        id.ShouldStartWith("_:");
        graph.Find<Person>(id).ShouldNotBeNull().Age.ShouldBe(4);
        graph.Query<Person>().Count(p => p.Id == id).ShouldBe(1);
    }

    [Fact]
    public async Task Find_takes_any_alias_and_gives_null_for_what_is_no_instance()
    {
        await using var graph = await Ex.Load(":b a :Student ; owl:sameAs :a, <urn:z> . :c a :Company .");

        graph.Find<Person>("urn:z").ShouldBeOfType<Student>().Id.ShouldBe(Ex.Ns + "a");
        graph.Find<Student>(Ex.Name("b")).ShouldNotBeNull();
        (await graph.Snapshot().FindAsync<Person>(Ex.Ns + "c")).ShouldBeNull();
        graph.Find<Person>("not an IRI").ShouldBeNull();
        graph.Find<Person>("").ShouldBeNull();
    }

    [Fact]
    public async Task A_bad_model_fails_at_once_and_names_the_member()
    {
        await using var graph = new KnowledgeGraph(new KnowledgeGraphOptions { Reasoning = Reasoning.None });

        Fails(graph.Query<Plain>, "Cannot map Plain. Give the class an [RdfClass]");
        Fails(graph.Query<BadType>, "BadType.Data. Stream is neither");
        Fails(graph.Query<RefersToBad>, "BadType.Data");
        Fails(graph.Query<BadIri>, "BadIri.Name. \"name\" is not an absolute IRI");
        Fails(graph.Query<BadId>, "BadId.Id. An id must be");
        Fails(graph.Query<TwoIds>, "TwoIds.Second. First already");
        Fails(graph.Query<NoSetter>, "NoSetter.Name. It has no setter");
        Fails(graph.Query<BadLanguage>, "BadLanguage.Size. Only strings");
        Fails(graph.Query<BadInverse>, "BadInverse.Size. An inverse property");
        Fails(graph.Query<BadConstructor>, "BadConstructor.Size. The constructor needs it");
        Fails(
            () => new KnowledgeGraphOptions().Map<Plain>(Thing, plain => plain.Property(p => p.Title!.Length, Name)),
            "must name one of its properties");
        Fails(
            () => new KnowledgeGraphOptions().Map<Plain>(Thing, plain => plain.Id(p => p.Key).Property(p => p.Key, Name)),
            "Plain.Key. It is mapped twice");

        static void Fails(Func<object> action, string message) =>
            Should.Throw<InvalidOperationException>(action).Message.ShouldContain(message);
    }

    [RdfClass(Thing)]
    private sealed record Link(
        [RdfId] Uri Id, [property: RdfProperty(Name)] string? Name, [RdfProperty(Next)] List<Link> Next, string Note = "none");

    private class Plain
    {
        public string Key { get; init; } = "";
        public Iri[] Names { get; init; } = [];
        public string? Title { get; init; }
        public Plain? Previous { get; init; }
    }

    private sealed class Special : Plain;

    [RdfClass(Thing)]
    private sealed class Shelves
    {
        private readonly List<string> _inPlace = ["stale"];

        [RdfProperty(Name)] public IReadOnlyList<string> ReadOnly { get; } = [];
        [RdfProperty(Name)] public ImmutableArray<string> Immutable { get; private set; }
        [RdfProperty(Name)] public ObservableCollection<string> Observable { get; init; } = [];
        [RdfProperty(Name)] public required HashSet<string> Set { get; set; }
        [RdfProperty(Name)] public List<string> InPlace => _inPlace;
        [RdfProperty(Name)] public Literal[] Tagged { get; set; } = [];
    }

    [RdfClass(Ex.Ns + "Animal")]
    private abstract class Animal
    {
        [RdfProperty(MappingTests.Next)] public List<Animal> Next { get; set; } = [];
    }

    [RdfClass(Ex.Ns + "Cat")]
    private sealed class Cat : Animal;

    private sealed record Untyped([RdfId] string Id, [RdfProperty(Name)] string? Name, [RdfProperty(Next)] List<Iri> Next);

    private sealed record BadType([RdfProperty(Name)] Stream Data);

    private sealed record RefersToBad([RdfProperty(Next)] BadType Other);

    private sealed record BadIri([RdfProperty("name")] string Name);

    private sealed record BadId([RdfId] int Id);

    private sealed record TwoIds([RdfId] string First, [RdfId] string Second);

    private sealed record BadLanguage([RdfProperty(Name, Language = "en")] int Size);

    private sealed record BadInverse([RdfProperty(Name, Inverse = true)] int Size);

    private sealed record BadConstructor([RdfId] string Id, int Size);

    private sealed class NoSetter
    {
        [RdfProperty(MappingTests.Name)] public string? Name => ToString();
    }

    private sealed class RecordingLog : ILoggerFactory, ILogger
    {
        public List<string> Warnings { get; } = [];

        public ILogger CreateLogger(string categoryName) => this;

        public bool IsEnabled(LogLevel logLevel) => logLevel == LogLevel.Warning;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            Warnings.AddRange(IsEnabled(logLevel) ? [formatter(state, exception)] : []);

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

        public void Dispose() => Warnings.Clear();
    }
}
