using System.Collections;
using System.Linq.Expressions;
using Idem.Engine.Algebra;
using Idem.Engine.Evaluation;
using Idem.Engine.Expressions;
using Idem.Engine.Terms;
using Idem.Linq.Mapping;
using Idem.Linq.Parsing;
using Idem.Linq.Reading;

namespace Idem.Linq.Translation;

/// <summary>Where sequences start: the instances of a class, a collection of an entity, and lists that are given or computed.</summary>
internal static class Sources
{
    /// <summary>The rows of any translated expression that can be enumerated.</summary>
    public static Sequence Open(this Compilation compilation, Expression source, string itemName = "x") => Lowering.Unboxed(source) switch
    {
        SequenceValue sequence => sequence.Open(itemName),
        var absent when IsEmpty(absent) => compilation.Nothing(CollectionType.ItemTypeOf(source.Type)!),
        NewArrayExpression { NodeType: ExpressionType.NewArrayInit, Expressions: [_, ..] items } =>
            SetOperators.Concat(compilation, [.. items.Select(item => (Func<Sequence>)(() => Sequence.Of(compilation, item)))]),
        ConditionalExpression choice when IsEmpty(choice.IfFalse) => compilation.Open(choice.IfTrue, itemName).Where(choice.Test),
        ConditionalExpression choice when IsEmpty(choice.IfTrue) =>
            compilation.Open(choice.IfFalse, itemName).Where(Expression.Not(choice.Test)),
        ConditionalExpression choice => SetOperators.Concat(
            compilation,
            [() => compilation.Open(choice.IfTrue).Where(choice.Test), () =>
                compilation.Open(choice.IfFalse).Where(Expression.Not(choice.Test))]),
        var list => compilation.Items(list, itemName),
    };

    public static Sequence Instances(this Compilation compilation, EntityType type, string itemName)
    {
        int start = compilation.VariableCount;
        var entity = compilation.NewVariable(itemName);

        // A class below this one is scanned as well, unless the ontology already puts its instances here.
        var classes = type.Subtypes
            .Where(subtype => !compilation.Assume((type, subtype), run => run.Graph.Covers(type, subtype)))
            .Select(subtype => subtype.Class).Prepend(type.Class).OfType<Iri>().Distinct();
        List<Pattern> ways = [.. classes.Select(rdfClass => new TriplePattern(entity, new Constant(Rdf.Type), new Constant(rdfClass)))];
        if (type is { Class: null, ClrType.IsAbstract: false })
        {
            ways.AddRange(type.Properties.Select(property =>
                new Distinct(new Project(Link(entity, property, compilation.NewVariable(property.Name)), [entity]))));
        }

        var instances = new Sequence(compilation, start, new EntityValue(entity, type, entity.Name)) { UniqueBy = entity };
        instances = instances.Scan(ways is [var only] ? only : new Union([.. ways.Select((way, at) => Except(way, ways[..at]))]));
        return type is { Class: not null, ClrType.IsAbstract: true }
            ? instances.Keep(compilation.Condition(IsLoadable(instances)))
            : instances;

        Pattern Except(Pattern way, List<Pattern> earlier) => earlier.Aggregate(way, (rest, other) =>
            new Filter(
                rest, new Call(Builtin.Not, [compilation.Subquery(other, compilation.NumberOf(entity) + 1, found => new Exists(found))])));

        EntityTest IsLoadable(Sequence all) =>
            new((EntityValue)all.Element, "is not abstract", (run, id) => run.Graph.ConcreteType(id, type) is not null);
    }

    /// <summary>The members of a mapped collection, in the order in which they are loaded.</summary>
    public static Sequence Members(this Compilation compilation, EntityValue owner, PropertyMap property, string itemName)
    {
        int start = compilation.VariableCount;
        var item = compilation.NewVariable(itemName);
        Expression element = property.Target is { } target
            ? new EntityValue(item, target, item.Name) { Includes = owner.Includes[property.Name] }
            : new TermValue(item, property.ItemType, property);
        var members = From(new Sequence(compilation, start, element), owner, subject => Link(subject, property, item)).InNaturalOrder(item);
        if (property.Target is { ClrType.IsAbstract: false })
            return property.IsInverse ? members : members.Keep(IsResource(item));
        if (property.Converter != ValueConverter.For(typeof(string)))
            members = members.Keep(new IdCall($"is {property.ItemType.Name}", Accepts(property), [item]));
        return property is { Converter: not null, Collection.IsSet: true } ? members.Distinct(element) : members;
    }

    /// <summary>The entities that some references lead to, followed any number of times.</summary>
    public static Sequence Reachable(
        this Compilation compilation, EntityValue origin, List<PropertyMap> steps, bool withOrigin, string itemName)
    {
        int start = compilation.VariableCount;
        var item = compilation.NewVariable(itemName);
        List<PropertyPath> links = [.. steps.Select(
            step => step.IsInverse ? new InversePath(new LinkPath(step.Predicate)) : (PropertyPath)new LinkPath(step.Predicate))];
        var path = new RepeatedPath(links is [var only] ? only : new SequencePath([.. links]), withOrigin, AllowsMany: true);
        var reached = new Sequence(compilation, start, new EntityValue(item, steps[^1].Target!, item.Name));
        reached = From(reached, origin, subject => new PathPattern(subject, path, item)).Keep(IsResource(item));

        // The path finds the candidates from either end. It follows every value of a property, where an object may hold only one.
        Func<QueryRun, Walk> walk = run => new Walk(run.Graph, steps, withOrigin);
        if (steps.Exists(step => step.Collection is null))
            reached = reached.Keep(OfPosition("reaches", (run, position) => run.Truth(position >= 0)));
        var nearness = OfPosition("nearness", (run, position) => run.Context.Intern(Literals.Of(position)));
        return reached with { Order = [new SortKey(nearness), new SortKey(item)], OrderIsImplicit = true };

        IdCall OfPosition(string name, Func<QueryRun, int, int> result) => new(name, (context, ids) =>
        {
            var run = QueryRun.Of(context);
            return result(run, run.Prepare(walk).PositionOf(ids[0], ids[1]));
        }, [origin.Term, item]);
    }

    public static TriplePattern Link(Operand entity, PropertyMap property, Operand value) =>
        property.IsInverse ? new(value, new Constant(property.Predicate), entity) : new(entity, new Constant(property.Predicate), value);

    /// <summary>
    /// Adds the triple pattern for a single-valued member. The variable is bound only to the value that the member takes.
    /// </summary>
    public static (Sequence Rows, Variable Value) Read(this Sequence rows, Variable owner, PropertyMap property)
    {
        var value = rows.Compilation.NewVariable(property.Name);
        var isChosen = new IdCall($"takes {property.Name}", (context, ids) =>
        {
            var run = QueryRun.Of(context);
            return run.Truth(run.Graph[property].Choose(ids[0]) == ids[1]);
        }, [owner, value]);
        return (rows.Scan(Link(owner, property, value)).Keep(isChosen), value);
    }

    /// <summary>
    /// Gives an entity a variable, through triple patterns that drop the rows in which it is null. Null if that cannot be done.
    /// </summary>
    public static (Sequence Rows, Variable Entity)? Reach(this Sequence rows, EntityValue entity) =>
        entity.Bound is { } variable ? (rows, variable)
        : entity.Via is var (owner, property) && rows.Reach(owner) is var (reached, subject) ? reached.Read(subject, property)
        : null;

    private static Sequence From(Sequence rows, EntityValue owner, Func<Variable, Pattern> match)
    {
        if (rows.Reach(owner) is var (reached, variable))
            return reached.Scan(match(variable));

        // An unbound variable would match everything.
        var subject = rows.Compilation.NewVariable("owner");
        var present = new Filter(new Extend(Compilation.Unit, subject, owner.Term), new Call(Builtin.Bound, [subject]));
        return rows with { Closed = () => new Lateral(present, match(subject)) };
    }

    private static Sequence InNaturalOrder(this Sequence rows, Variable item) =>
        rows with { Order = [new SortKey(item)], OrderIsImplicit = true };

    private static Call IsResource(Variable item) => new(Builtin.Not, [new Call(Builtin.IsLiteral, [item])]);

    private static IdFunction Accepts(PropertyMap property) => (context, ids) =>
    {
        var run = QueryRun.Of(context);
        return run.Truth(run.Graph[property].Accepts(ids[0]));
    };

    private static bool IsEmpty(Expression list) => Composites.IsNull(list) || Synonyms.IsEmptyList(Lowering.Unboxed(list));

    private static Sequence Nothing(this Compilation compilation, Type itemType) =>
        Sequence.Of(compilation, Composites.Absent(itemType)).Keep(new Constant(Literals.False));

    /// <summary>
    /// A list of single values gives terms. A given list of objects gives positions, and its objects stay where they are.
    /// </summary>
    private static Sequence Items(this Compilation compilation, Expression list, string itemName)
    {
        var itemType = CollectionType.ItemTypeOf(list.Type) ?? typeof(object);
        var converter = ValueConverter.For(itemType);
        int start = compilation.VariableCount;
        var item = compilation.NewVariable(itemName);
        var (evaluate, inputs) = compilation.Guarded<object?>(list);
        var rows = new IdRows(Untranslatable.Describe(list, 120), item, (context, ids, results) =>
        {
            var run = QueryRun.Of(context);
            foreach (object? value in (IEnumerable?)evaluate(run, run.Hold(ids)) ?? Array.Empty<object>())
                results.Add(
                    converter is null ? run.Context.Intern(Literals.Of(results.Count)) : run.Encode(value, converter, asKey: false));
        }, inputs);

        Expression element = converter is not null
            ? new TermValue(item, itemType)
            : Expression.Call(typeof(Enumerable), nameof(Enumerable.ElementAt), [itemType], list, new TermValue(item, typeof(int)));
        return new Sequence(compilation, start, element) { Closed = () => rows };
    }
}
