using System.Collections.Immutable;
using Idem.Engine.Algebra;
using Idem.Engine.Expressions;
using Idem.Linq.Reading;

namespace Idem.Linq.Translation;

/// <summary>The last step of a sequence: the columns that the engine returns, and the shaper that makes an element of them.</summary>
internal sealed record Projection(Pattern Rows, ImmutableArray<Variable> Columns, Func<QueryRun, int[], object?> Shaper)
{
    /// <param name="sequence">What to return.</param>
    /// <param name="isOutermost">Whether these are the query's own results, and not a list nested in them.</param>
    public static Projection Of(Sequence sequence, bool isOutermost)
    {
        var compilation = sequence.Compilation;
        var (shaper, inputs) = sequence.Element is EntityValue entity
            ? (Loader(entity, isMetOnce: isOutermost && ReferenceEquals(entity.Term, sequence.UniqueBy)), [entity.Term])
            : new RowCompiler(compilation, onClient: true).Compile<object?>(sequence.Element);

        var rows = sequence.Ordered();
        var columns = ImmutableArray.CreateBuilder<Variable>(inputs.Length);
        foreach (var input in inputs)
        {
            columns.Add(input is Variable own && sequence.Owns(own) ? own : compilation.NewVariable("column"));
            if (!ReferenceEquals(columns[^1], input))
                rows = new Extend(rows, columns[^1], input);
        }

        return new Projection(rows, columns.MoveToImmutable(), shaper);
    }

    /// <summary>A list in a projection: one column that stands for all of its rows.</summary>
    public static (Expr Handle, Func<QueryRun, int[], object?> Shaper) Nest(Sequence sequence)
    {
        var (rows, columns, shaper) = Of(sequence, isOutermost: false);
        return (sequence.Compilation.Subquery(rows, sequence.Start, found => new Nested(found, columns)), shaper);
    }

    // The commonest projection needs no compiling.
    private static Func<QueryRun, int[], object?> Loader(EntityValue entity, bool isMetOnce)
    {
        var (declared, includes) = (entity.Declared, entity.Includes);
        return isMetOnce && includes.Children.IsEmpty
            ? (run, row) => run.Objects.LoadOnce(row[0], declared)
            : (run, row) => run.Objects.Load(row[0], declared, includes, run);
    }
}
