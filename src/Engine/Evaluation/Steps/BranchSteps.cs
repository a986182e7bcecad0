namespace Idem.Engine.Evaluation.Steps;

/// <summary>The rows of each branch in turn.</summary>
internal sealed record UnionStep(Pipeline[] Branches) : Step
{
    public override IEnumerable<(string?, Pipeline)> Inputs => Branches.Select(branch => ((string?)"Branch", branch));

    public override string Describe() => "Union";

    public override Operator Start(QueryContext context) => new Union(Branches, context);

    private sealed class Union(Pipeline[] branches, QueryContext context) : Operator(context)
    {
        private readonly Operator?[] _branches = new Operator[branches.Length];
        private int _at;

        public override long First()
        {
            _at = -1;
            return OpenLaterBranch();
        }

        public override long Next() => _branches[_at]!.Next() is > 0 and var multiplicity ? multiplicity : OpenLaterBranch();

        private long OpenLaterBranch()
        {
            while (++_at < branches.Length)
            {
                if ((_branches[_at] ??= branches[_at].Start(Context)).First() is > 0 and var multiplicity)
                    return multiplicity;
            }

            return 0;
        }
    }
}

/// <summary>A step that runs one pipeline on each row.</summary>
internal abstract record NestedStep(Pipeline Input) : Step
{
    public override IEnumerable<(string?, Pipeline)> Inputs => [(null, Input)];
}

/// <summary>The rows of a pipeline or, if it has none, the row itself.</summary>
internal sealed record OptionalStep(Pipeline Input) : NestedStep(Input)
{
    public override string Describe() => "Optional";

    public override Operator Start(QueryContext context) => new Optional(Input.Start(context), context);

    private sealed class Optional(Operator input, QueryContext context) : Operator(context)
    {
        private bool _matched;

        public override long First()
        {
            long multiplicity = input.First();
            _matched = multiplicity > 0;
            return _matched ? multiplicity : 1;
        }

        public override long Next() => _matched ? input.Next() : 0;
    }
}

/// <summary>Keeps the rows for which a pipeline has none.</summary>
internal sealed record MinusStep(Pipeline Input) : NestedStep(Input)
{
    public override string Describe() => "Minus";

    public override Operator Start(QueryContext context) => new Minus(Input.Start(context), context);

    private sealed class Minus(Operator input, QueryContext context) : SingleRowOperator(context)
    {
        protected override long Apply() => input.First() > 0 ? 0 : 1;
    }
}
