using Idem.Engine.Evaluation.Matching;
using Idem.Engine.Facts;

namespace Idem.Engine.Evaluation.Steps;

/// <summary>Matches a triple pattern through the index that suits whatever the row has bound.</summary>
internal sealed record ScanStep(Slot Subject, Slot Predicate, Slot Object, Slot? Graph, TripleSource Source) : Step
{
    /// <summary>The variables that may still be unbound before it.</summary>
    public Slot[] Binds { get; init; } = [];

    public override string Describe() => $"Scan {Subject} {Predicate} {Object}{(Graph is null ? Source.Suffix : $" in {Graph}")}";

    public override Operator Start(QueryContext context) => new Scan(this, context);

    private sealed class Scan(ScanStep step, QueryContext context) : Operator(context)
    {
        private readonly Matcher _matcher = step.Source.Start(context);
        private int _mark;

        public override long First()
        {
            var row = Context;
            _mark = row.Mark;
            _matcher.Open(new Fact(row[step.Subject], row[step.Predicate], row[step.Object]), step.Graph is null ? 0 : row[step.Graph]);
            return Next();
        }

        public override long Next()
        {
            var row = Context;
            for (row.Undo(_mark); _matcher.MoveNext(); row.Undo(_mark))
            {
                var (subject, predicate, @object) = _matcher.Current;
                if (row.Unify(step.Subject, subject) && row.Unify(step.Predicate, predicate) && row.Unify(step.Object, @object)
                    && (step.Graph is null || row.Unify(step.Graph, _matcher.Graph)))
                {
                    return 1;
                }

                row.Cancellation.ThrowIfCancellationRequested();
            }

            return 0;
        }
    }
}

/// <summary>Goes through the named graphs, or checks the one that the row names.</summary>
internal sealed record GraphStep(Slot Name, NamedSource Source) : Step
{
    public override string Describe() => $"Graph {Name}";

    public override Operator Start(QueryContext context) => new Choice(Name, new NamedGraphs(Source, context), context);

    private sealed class Choice(Slot name, NamedGraphs graphs, QueryContext context) : ChoiceOperator(context)
    {
        private int _given;
        private int _at;

        protected override void Open() => (_given, _at) = (Context[name], -1);

        protected override bool MoveNext() => ++_at < (_given == 0 ? graphs.Names.Length : 1);

        protected override long Apply() => (_given == 0 ? Context.Unify(name, graphs.Names[_at]) : graphs.Contains(_given)) ? 1 : 0;
    }
}
