using System.Linq.Expressions;
using Idem.Engine.Algebra;
using Idem.Linq.Parsing;
using Idem.Linq.Reading;
using Idem.Linq.Translation;

namespace Idem.Linq.Querying;

/// <summary>All that is kept for one shape of query. It holds no argument and no graph, and any number of threads may run it.</summary>
internal sealed class CompiledQuery
{
    private readonly (int Number, Func<QueryRun, bool> Holds)[] _assumptions;

    /// <summary>The pipeline: parse with re-linq, translate into the algebra, and compile the shaper.</summary>
    public CompiledQuery(Expression parameterised, Compilation compilation)
    {
        var translated = Translator.Translate(compilation, QueryParser.Parse(parameterised));
        var reduction = translated as Reduction;
        var rows = translated switch
        {
            SequenceValue sequence => sequence.Open(),

            // A limit lets a sort keep one row. Without a sort, reading stops by itself.
            Reduction { Rows.Order.IsEmpty: false } => reduction!.Rows.Take(reduction.Pick == Pick.Single ? 2 : 1),
            Reduction => reduction!.Rows,
            _ => Sequence.Of(compilation, translated),
        };
        var projection = Projection.Of(rows, isOutermost: true);

        Plan = new PreparedPlan(new Query(projection.Rows, projection.Columns, new Dataset(compilation.View)), compilation.Lists);
        Width = projection.Columns.Length;
        Shaper = projection.Shaper;
        Pick = reduction?.Pick ?? Pick.Total;
        Fallback = reduction?.Fallback is { } fallback ? Constant(fallback, compilation) : null;
        _assumptions = [.. compilation.Assumptions];
    }

    public PreparedPlan Plan { get; }

    public int Width { get; }

    public Func<QueryRun, int[], object?> Shaper { get; }

    /// <summary>How a query for one value takes it.</summary>
    public Pick Pick { get; }

    /// <summary>Its value where there is no row, unless that is an error.</summary>
    public Func<QueryRun, int[], object?>? Fallback { get; }

    /// <summary>The number of the first assumption that a run contradicts, if there is one.</summary>
    public int? FirstRefuted(QueryRun run)
    {
        foreach (var (number, holds) in _assumptions)
        {
            if (!holds(run))
                return number;
        }

        return null;
    }

    private static Func<QueryRun, int[], object?> Constant(Expression value, Compilation compilation) =>
        Composites.IsNull(value) ? (_, _) => null : new RowCompiler(compilation, onClient: true).Compile<object?>(value).Function;
}
