using System.Collections.Immutable;
using System.Text;
using Idem.Engine.Algebra;
using Idem.Engine.Expressions;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;

namespace Idem.Sparql.Syntax;

/// <summary>The text of one query or update, and what the parsers of its parts share.</summary>
internal sealed class Request
{
    private readonly string[] _parameters;
    private readonly Dictionary<string, int> _labelsInPatterns = [];
    private readonly Dictionary<string, int> _labelsInData = [];
    private Place? _service;
    private int _serial;

    /// <param name="text">The query or update.</param>
    /// <param name="kind">Which of the two it is, for messages.</param>
    /// <param name="parameters">The variables whose values the caller gives.</param>
    /// <param name="options">The caller's options.</param>
    /// <param name="graph">The graph's options.</param>
    public Request(string text, string kind, string[] parameters, SparqlOptions options, KnowledgeGraphOptions graph)
    {
        if (text.Length > graph.Limits.MaxQueryLength)
        {
            throw new LimitExceededException(
                $"The {kind} has {text.Length} characters, which is more than Limits.MaxQueryLength: {graph.Limits.MaxQueryLength}.");
        }

        _parameters = parameters;
        ParameterUses = new ParameterUse[parameters.Length];
        Options = options;
        text = CodePointEscapes.UndoInNames(text);
        Lexer = Lexer.Over(text, options.SourceName ?? kind, Dialect.Sparql, maxTermLength: graph.Limits.MaxTermLength);
        Lexer.Prologue.Base = options.BaseIri is null ? null : AbsoluteIri(options.BaseIri, nameof(options.BaseIri)).Value;
        foreach (var (prefix, iri) in options.Prefixes ?? ImmutableDictionary<string, string>.Empty)
            Lexer.Prologue.Define(prefix.TrimEnd(':'), AbsoluteIri(iri, nameof(options.Prefixes)).Value);
        Expressions = new SparqlExpressions(this);
    }

    public Lexer Lexer { get; }

    public SparqlOptions Options { get; }

    public SparqlExpressions Expressions { get; }

    public ParameterUse[] ParameterUses { get; }

    /// <summary>The innermost sub-select whose variables need names of their own, if any.</summary>
    public LocalNames? Locals { get; set; }

    public bool AtParameter => Lexer.Kind == TokenKind.Variable && _parameters.Contains(Lexer.Value);

    /// <summary>A number that no other call gives.</summary>
    public int NextSerial() => ++_serial;

    /// <summary>A variable that the text cannot name and that <c>*</c> leaves out.</summary>
    public Variable NewHiddenVariable() => new($"_:-{NextSerial()}");

    public void ReadPrologue()
    {
        while (Lexer.AtDirective)
            Lexer.AcceptDirective();
    }

    /// <summary>Reads a variable, or the parameter that takes its place.</summary>
    public Operand ReadVariable(ParameterUse use = ParameterUse.Term)
    {
        string name = ReadName();
        if (Array.IndexOf(_parameters, name) is not (>= 0 and var index))
            return Locals?.Resolve(name) ?? new Variable(name);

        ParameterUses[index] |= use;
        return new Parameter(index);
    }

    /// <summary>Reads a variable that the query gives values to, which a parameter cannot be.</summary>
    public Variable ReadTarget() => AtParameter
        ? throw Lexer.Error($"?{Lexer.Value} is given as a parameter, so it cannot get another value here.")
        : (Variable)ReadVariable();

    public Operand ReadVariableOrIri() =>
        Lexer.Kind == TokenKind.Variable ? ReadVariable()
        : Lexer.AtIri ? new Constant(Lexer.ReadIri())
        : throw Lexer.Unexpected("a variable or an IRI");

    /// <summary>Refuses a blank node label that another block has used: a basic graph pattern, or the data of an operation.</summary>
    public void ClaimBlankNode(string label, int block, Place place, bool isData)
    {
        var blocks = isData ? _labelsInData : _labelsInPatterns;
        if (label[0] != '-' && !blocks.TryAdd(label, block) && blocks[label] != block)
            throw Lexer.Error(place, $"_:{label} is used in an earlier block too, but a blank node label belongs to one block.");
    }

    /// <summary>Each operation of an update has patterns of its own.</summary>
    public void StartOperation() => _labelsInPatterns.Clear();

    public void NoteService(Place place) => _service ??= place;

    /// <summary>Reads the FROM or USING clauses, if there are any.</summary>
    public Dataset? ReadDataset(string keyword)
    {
        List<Iri> defaults = [], named = [];
        while (Lexer.AcceptKeyword(keyword))
            (Lexer.AcceptKeyword("NAMED") ? named : defaults).Add(Lexer.ReadIri());
        return defaults.Count + named.Count == 0 ? null : new Dataset(Options.View)
        {
            DefaultGraphs = defaults.Count == 0 ? null : [.. defaults],
            NamedGraphs = named.Count == 0 ? null : [.. named],
        };
    }

    /// <summary>The dataset that the options give, if they give one.</summary>
    public Dataset? GivenDataset() => Options is { DefaultGraphs: null, NamedGraphs: null } ? null : new Dataset(Options.View)
    {
        DefaultGraphs = Options.DefaultGraphs?.Select(name => AbsoluteIri(name, nameof(Options.DefaultGraphs))).ToImmutableArray(),
        NamedGraphs = Options.NamedGraphs?.Select(name => AbsoluteIri(name, nameof(Options.NamedGraphs))).ToImmutableArray(),
    };

    public string Describe(Place place) => $"{Lexer.SourceName}:{place.Line}:{place.Column}";

    /// <summary>The checks that need the whole text to have been read.</summary>
    public void Finish(string expected)
    {
        if (Lexer.Kind != TokenKind.End)
            throw Lexer.Unexpected(expected);
        if (_service is { } place)
        {
            throw new IdemException(
                $"{Describe(place)}: SERVICE is not supported: a query never contacts another endpoint. Load its data into the graph.");
        }
    }

    private static Iri AbsoluteIri(string text, string option) =>
        text.AsSpan().ContainsAny(TermText.NotInIri) || !IriResolver.IsAbsolute(Encoding.UTF8.GetBytes(text))
            ? throw new IdemException($"{new Iri(text)}, given as {option}, is not an absolute IRI.")
            : new Iri(text);

    private string ReadName()
    {
        string name = Lexer.Value;
        Lexer.Expect(TokenKind.Variable, "a variable");
        return name;
    }
}
