using Idem.Engine.Terms;

namespace Idem.Engine.Evaluation.Steps;

/// <summary>A filter turned round: it binds a variable to each term that the filter allows, so that a scan can use an index.</summary>
/// <param name="Target">The variable.</param>
/// <param name="Values">One variable, or any number of constants.</param>
/// <param name="ByValue">
/// Whether the filter is <c>=</c> and not sameTerm. If a value is then equal to terms without number, as 1 is to 1.0 and 01,
/// the step binds nothing and leaves the row to the filter.
/// </param>
internal sealed record LookupStep(Slot Target, Slot[] Values, bool ByValue) : Step
{
    private static readonly Iri[] StringTypes =
        [Xsd.String, .. "normalizedString token language Name NCName NMTOKEN".Split(' ').Select(name => new Iri(Xsd.Namespace + name))];

    /// <summary>Whether the variable is sure to be bound afterwards.</summary>
    public bool AlwaysBinds { get; init; }

    /// <summary>Whether the terms that are <c>=</c> to this one can be listed.</summary>
    public static bool HasFewEquals(Term? term) => term is not Literal { Language: null } literal || literal.Datatype == Xsd.String;

    public override string Describe() =>
        $"Lookup {Target} {(Values.Length == 1 ? $"= {Values[0]}" : $"in ({PlanPrinter.Abridge(Values, value => value.ToString())})")}";

    public override Operator Start(QueryContext context) =>
        Values is [var only] && (!ByValue || (!only.IsVariable && !IsLiteral(context, only)))
            ? new One(Target, only, context)
            : new Many(this, context);

    private static bool IsLiteral(QueryContext context, Slot value) => context.Terms.KindOf(context[value]) == TermKind.Literal;

    private sealed class One(Slot target, Slot value, QueryContext context) : SingleRowOperator(context)
    {
        protected override long Apply() => Context[value] != Cell.Nothing && Context.Unify(target, Context[value]) ? 1 : 0;
    }

    private sealed class Many(LookupStep step, QueryContext context) : TableOperator([step.Target], context)
    {
        private readonly HashSet<int> _ids = [];

        protected override bool IsOutdated() => step.Values is [{ IsVariable: true }];

        protected override void Fill()
        {
            _ids.Clear();
            foreach (var value in step.Values)
            {
                var literal = step.ByValue && IsLiteral(Context, value) ? (Literal)Context.Decode(Context[value])! : null;
                if (!HasFewEquals(literal))
                {
                    Table.Truncate(0);
                    Table.Add()[0] = TermId.None;
                    return;
                }

                if (literal is { Language: null })
                    Array.ForEach(StringTypes, type => Add(Context.Intern(new Literal(literal.Value, type))));
                else
                    Add(Context[value]);
            }
        }

        private void Add(int id)
        {
            if (id != Cell.Nothing && _ids.Add(id))
                Table.Add()[0] = id;
        }
    }
}
