namespace Idem.Engine.Evaluation.Steps;

/// <summary>One line of a plan. It takes a row and gives the rows that extend it: none, one or many.</summary>
internal abstract record Step
{
    /// <summary>The pipelines that it runs, each with a label where the step has several kinds.</summary>
    public virtual IEnumerable<(string? Label, Pipeline Pipeline)> Inputs => [];

    public abstract string Describe();

    public abstract Operator Start(QueryContext context);

    /// <summary>Whether it passes every row on unchanged in this run, so that it can be left out.</summary>
    public virtual bool IsIdle(QueryContext context) => false;
}

/// <summary>
/// A step in one run. Each call leaves its next row in the context and returns that row's multiplicity. At the end it returns 0,
/// and the row is as it was before <see cref="First"/>. A caller that stops early undoes the bindings itself.
/// </summary>
internal abstract class Operator(QueryContext context)
{
    protected QueryContext Context => context;

    /// <summary>Starts again, on the row that is now in the context.</summary>
    public abstract long First();

    public abstract long Next();
}

/// <summary>An operator that gives at most one row.</summary>
internal abstract class SingleRowOperator(QueryContext context) : Operator(context)
{
    private int _mark;

    public sealed override long First()
    {
        _mark = Context.Mark;
        return Apply() is > 0 and var multiplicity ? multiplicity : Next();
    }

    public sealed override long Next()
    {
        Context.Undo(_mark);
        return 0;
    }

    protected abstract long Apply();
}

/// <summary>An operator that goes through alternatives for the row, and tries each on the row as it first was.</summary>
internal abstract class ChoiceOperator(QueryContext context) : Operator(context)
{
    private int _mark;

    public sealed override long First()
    {
        _mark = Context.Mark;
        Open();
        return Next();
    }

    public sealed override long Next()
    {
        while (true)
        {
            Context.Undo(_mark);
            if (!MoveNext())
                return 0;
            if (Apply() is > 0 and var multiplicity)
                return multiplicity;
            Context.Cancellation.ThrowIfCancellationRequested();
        }
    }

    protected abstract void Open();

    protected abstract bool MoveNext();

    /// <summary>Binds the current alternative. Returns its multiplicity, or 0 if it does not fit the row.</summary>
    protected abstract long Apply();
}
