using System.Linq.Expressions;
using Idem.Engine.Algebra;
using Idem.Engine.Expressions;
using Idem.Linq.Mapping;
using Idem.Linq.Parsing;

namespace Idem.Linq.Translation;

/// <summary><c>Distinct</c>, <c>Concat</c>, and what is made of them.</summary>
internal static class SetOperators
{
    /// <summary>The first row for each key.</summary>
    public static Sequence Distinct(this Sequence rows, Expression key)
    {
        if (Composites.HasReferenceEquality(key))
            return rows;

        var (keyed, variables) = rows.Bind(rows.Compilation.Keys(key), "key");
        return keyed.Then(input => new Distinct(input, variables));
    }

    /// <summary><c>Intersect</c> and <c>Except</c>: the first row for each key that another sequence has, or lacks.</summary>
    public static Sequence Compare(this Sequence rows, Expression key, Expression other, bool keepsShared)
    {
        var compilation = rows.Compilation;
        var others = compilation.Open(other).WithoutOrder();
        var shared = others.Where(Comparisons.AreEqual(compilation, others.Element, key)).Any();
        return rows.Where(keepsShared ? shared : Expression.Not(shared)).Distinct(key);
    }

    /// <summary>Each branch binds the same variables to the parts of its elements, which must therefore be built alike.</summary>
    public static Sequence Concat(Compilation compilation, List<Func<Sequence>> openers)
    {
        int start = compilation.VariableCount;
        var branches = openers.ConvertAll(open => open());
        var parts = branches.ConvertAll(branch => Composites.PartsOf(branch.Element).ConvertAll(compilation.AsEntity));
        if (branches.Find(branch => OutlineOf(branch.Element) != OutlineOf(branches[0].Element)) is { } odd)
            throw Untranslatable.Because(
                odd.Element,
                $"It is combined with '{branches[0].Element}', which is built in another way.",
                "Select the same members on both sides.");

        List<Variable> variables = [];
        var element = Composites.MapParts(branches[0].Element, first =>
        {
            variables.Add(compilation.NewVariable("item"));
            return Shared(compilation, [.. parts.Select(branch => branch[variables.Count - 1])], variables[^1], first.Type);
        });
        var bound = branches.Select((branch, at) => parts[at].Select(compilation.Value).Zip(variables)
            .Aggregate(branch, (rows, part) => rows.Then(input => new Extend(input, part.Second, part.First)))).ToList();
        return new Sequence(compilation, start, element) { Closed = () => new Union([.. bound.Select(branch => branch.Ordered())]) };
    }

    private static string OutlineOf(Expression element) => Composites.IsComposite(element) && !Composites.IsNull(element)
        ? Composites.MapParts(element, part => Expression.Parameter(part.Type, "_")).ToString()
        : "_";

    private static Expression Shared(Compilation compilation, List<Expression> parts, Variable variable, Type type)
    {
        var entities = parts.OfType<EntityValue>().ToList();
        if (entities.Count > 0)
        {
            var common = Declarations.Lineage(type)
                .FirstOrDefault(candidate => entities.TrueForAll(entity => candidate.IsAssignableFrom(entity.Type)));
            return entities.Aggregate((first, second) => compilation.Common(first, second, common ?? type))
                .At(variable, isOptional: parts.Exists(part => part is not EntityValue { IsOptional: false }));
        }

        return ValueConverter.For(type) is not null
            ? new TermValue(variable, type)
            : throw Untranslatable.Because(parts[0], $"Only entities and single values can be combined, and a {type.Name} is neither.");
    }
}
