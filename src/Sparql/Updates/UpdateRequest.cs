using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Idem.Engine.Evaluation;
using Idem.Engine.Expressions;
using Idem.Engine.Facts;
using Idem.Engine.Terms;
using Idem.Engine.Transactions;
using Idem.Sparql.Queries;
using Idem.Sparql.Syntax;

namespace Idem.Sparql.Updates;

/// <summary>The operations of an update, with the values of its parameters.</summary>
internal sealed class UpdateRequest(ImmutableArray<UpdateOperation> operations, Arguments arguments)
{
    public static UpdateRequest Parse(string text, Arguments arguments, SparqlOptions? options, KnowledgeGraphOptions graph)
    {
        var request = new Request(text, "update", arguments.Names, options ?? SparqlOptions.Default, graph);
        var operations = UpdateParser.Parse(request);
        arguments.ThrowIfUnfit(request.ParameterUses);
        return new UpdateRequest(operations, arguments);
    }

    /// <summary>Runs each operation in turn. If one fails, the whole transaction is rolled back.</summary>
    public async Task ApplyAsync(GraphTransaction transaction)
    {
        var write = transaction.Write;
        write.ThrowIfAbandoned();
        try
        {
            foreach (var operation in operations)
            {
                write.Cancellation.ThrowIfCancellationRequested();
                if (operation is Load load)
                    await Loading.ApplyAsync(load, transaction).ConfigureAwait(false);
                else
                    Apply(operation, transaction);
                write.ThrowIfAbandoned();
            }

            write.Cancellation.ThrowIfCancellationRequested();
        }
        catch
        {
            write.Abandon();
            throw;
        }
    }

    private static EncodedQuad Map(EncodedQuad quad, Func<int, int> id) =>
        new(new Fact(id(quad.Fact.Subject), id(quad.Fact.Predicate), id(quad.Fact.Object)), id(quad.Graph));

    private void Apply(UpdateOperation operation, GraphTransaction transaction)
    {
        switch (operation)
        {
            case InsertData insert:
                Insert(insert, transaction.Write);
                break;
            case DeleteData delete:
                foreach (var quad in Ground(delete.Quads, delete).Distinct())
                    transaction.Remove(quad);
                break;
            case Modify modify:
                Modify(modify, transaction);
                break;
            default:
                GraphManagement.Apply(operation, transaction.Write);
                break;
        }
    }

    private void Insert(InsertData insert, Write write)
    {
        var terms = write.Terms.Writer;
        var quads = new List<EncodedQuad>(insert.Quads.Length);
        foreach (var quad in Ground(insert.Quads, insert))
        {
            write.Cancellation.ThrowIfCancellationRequested();

            // The grammar and the lexer have ruled out every other fault in what was written.
            bool needsCheck = quad.Subject is Literal || arguments.Names.Length > 0;
            if (needsCheck && QuadCheck.Fault(quad, write.Options.Limits) is { } fault)
                throw insert.Failure($"INSERT DATA cannot add its triple number {quads.Count + 1}. {fault}");

            var fact = new Fact(terms.Intern(quad.Subject), terms.Intern(quad.Predicate), terms.Intern(quad.Object));
            quads.Add(new EncodedQuad(fact, quad.Graph is null ? TermId.None : terms.Intern(quad.Graph)));
        }

        write.Add([quads.ToArray()]);
    }

    /// <summary>The quads of INSERT DATA or DELETE DATA, with parameters filled in and a new node for each blank node label.</summary>
    private IEnumerable<Quad> Ground(ImmutableArray<QuadTemplate> quads, UpdateOperation operation)
    {
        var blankNodes = new Dictionary<BlankNode, BlankNode>();
        foreach (var (subject, predicate, @object, graph) in quads)
            yield return new Quad(TermOf(subject), TermOf(predicate), TermOf(@object), graph is null ? null : TermOf(graph));

        Term TermOf(Operand operand) => operand switch
        {
            Constant { Term: BlankNode written } =>
                CollectionsMarshal.GetValueRefOrAddDefault(blankNodes, written, out _) ??= new BlankNode(),
            Constant constant => constant.Term,
            _ => arguments.Values[((Parameter)operand).Index] ?? throw operation.Failure("A parameter among the data is null."),
        };
    }

    /// <summary>Finds all solutions on the state before the operation, then deletes, then inserts.</summary>
    private void Modify(Modify modify, GraphTransaction transaction)
    {
        var write = transaction.Write;
        var closure = transaction.Snapshot().Closure;
        var plan = QueryPlan.Create(modify.Where, closure, cancellation: write.Cancellation);
        var solutions = plan.Execute(closure, arguments.Values, arguments.Lists, write.Cancellation);
        var terms = new ResultTerms(closure, solutions);
        var toDelete = new Template(modify.Delete, modify.Where.Columns, arguments.Values, terms);
        var toInsert = new Template(modify.Insert, modify.Where.Columns, arguments.Values, terms);
        HashSet<EncodedQuad> deleted = [], inserted = [];
        while (solutions.MoveNextCounted())
        {
            toDelete.Fill(deleted);
            for (long left = toInsert.Repeats; left > 0; left--)
            {
                write.Cancellation.ThrowIfCancellationRequested();
                toInsert.Fill(inserted);
                terms.ThrowIfTooMany((long)deleted.Count + inserted.Count, "The update");
            }
        }

        // A term that the store lacks gets an id that no row has.
        foreach (var quad in deleted)
            write.Remove(Map(quad, static id => id < 0 ? int.MaxValue : id));
        Func<int, int> intern = id => id < 0 ? write.Terms.Writer.Intern(terms[id]) : id;
        write.Add([inserted.Select(quad => Map(quad, intern)).ToArray()]);
    }
}
