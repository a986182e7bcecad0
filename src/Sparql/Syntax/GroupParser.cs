using Idem.Engine.Algebra;
using Idem.Engine.Expressions;
using Idem.Engine.Formats.Lexing;

namespace Idem.Sparql.Syntax;

/// <summary>Reads one pair of braces and translates it to the algebra, as in SPARQL 1.1, section 18.2.2.</summary>
internal sealed class GroupParser : TriplesParser
{
    private readonly Scope _scope = new();
    private readonly List<Expr> _filters = [];

    // The group so far is the join of these. OPTIONAL, MINUS and BIND fold them into one.
    private List<Pattern> _parts = [];
    private int _basicPattern;

    private GroupParser(Request request)
        : base(request) => _basicPattern = request.NextSerial();

    protected override bool AllowsPaths => true;

    private Expr? Condition => _filters.Count <= 1 ? _filters.FirstOrDefault() : new Call(Builtin.And, [.. _filters]);

    /// <summary>Reads a group, and adds the variables that it binds to <paramref name="scope"/>.</summary>
    public static Pattern Read(Request request, Scope scope)
    {
        var group = ReadGroup(request, scope);
        return group.Condition is { } condition ? new Filter(JoinOf(group._parts), condition) : JoinOf(group._parts);
    }

    public static Pattern JoinOf(List<Pattern> parts) => parts is [var only] ? only : new Join([.. parts]);

    protected override void Add(Operand subject, Verb verb, Operand @object) =>
        _parts.Add(verb.Path is null ? new TriplePattern(subject, verb.Predicate!, @object) : new PathPattern(subject, verb.Path, @object));

    protected override Operand ReadVariable()
    {
        var variable = Request.ReadVariable();
        _scope.Add(variable);
        return variable;
    }

    protected override Operand BlankNode(string label, Place place)
    {
        Request.ClaimBlankNode(label, _basicPattern, place, isData: false);
        return new Variable($"_:{label}");
    }

    private static GroupParser ReadGroup(Request request, Scope scope)
    {
        if (!StackGuard.HasRoom)
            return StackGuard.OnFreshStack(() => ReadGroup(request, scope));

        using var nesting = request.Lexer.Nest();
        var group = new GroupParser(request);
        request.Lexer.Expect(TokenKind.OpenBrace, "'{'");
        if (request.Lexer.IsKeyword("SELECT"))
            group._parts.Add(SelectParser.ReadSubSelect(request, group._scope));
        else
            group.ReadElements();
        request.Lexer.Expect(TokenKind.CloseBrace, "a pattern or '}'");
        scope.AddAll(group._scope.Variables);
        return group;
    }

    private void ReadElements()
    {
        while (true)
        {
            ReadTriples();
            if (Lexer.AcceptKeyword("FILTER"))
                _filters.Add(Request.Expressions.ParseConstraint());
            else if (TryReadElement())
                _basicPattern = Request.NextSerial();
            else
                return;
            Lexer.Accept(TokenKind.Dot);
        }
    }

    private bool TryReadElement()
    {
        if (Lexer.Kind == TokenKind.OpenBrace)
            _parts.Add(ReadUnion());
        else if (Lexer.AcceptKeyword("OPTIONAL"))
            _parts = [ReadOptional()];
        else if (Lexer.AcceptKeyword("MINUS"))
            _parts = [new Minus(JoinOf(_parts), Read(Request, new Scope()))];
        else if (Lexer.AcceptKeyword("BIND"))
            _parts = [ReadBind()];
        else if (Lexer.AcceptKeyword("GRAPH"))
            _parts.Add(new InGraph(ReadName(), Read(Request, _scope)));
        else if (Lexer.AcceptKeyword("VALUES"))
            _parts.Add(ValuesParser.Read(Request, _scope));
        else if (Lexer.IsKeyword("SERVICE"))
            ReadService();
        else
            return false;
        return true;
    }

    private Pattern ReadUnion()
    {
        List<Pattern> branches = [];
        do
            branches.Add(Read(Request, _scope));
        while (Lexer.AcceptKeyword("UNION"));
        return branches is [var only] ? only : new Union([.. branches]);
    }

    // The filters that stand directly in an OPTIONAL also see the variables on its left.
    private LeftJoin ReadOptional()
    {
        var right = ReadGroup(Request, _scope);
        return new LeftJoin(JoinOf(_parts), JoinOf(right._parts), right.Condition);
    }

    private Extend ReadBind()
    {
        Lexer.Expect(TokenKind.OpenParen, "'(' after BIND");
        var value = Request.Expressions.ParseExpression();
        Lexer.ExpectKeyword("AS");
        var place = Lexer.Place;
        var target = Request.ReadTarget();
        if (!_scope.Add(target))
            throw Lexer.Error(place, $"BIND needs a new variable, but {target} is used before it in this group.");

        Lexer.Expect(TokenKind.CloseParen, "')'");
        return new Extend(JoinOf(_parts), target, value);
    }

    private Operand ReadName() => Lexer.Kind == TokenKind.Variable ? ReadVariable() : Request.ReadVariableOrIri();

    private void ReadService()
    {
        Request.NoteService(Lexer.Place);
        Lexer.Advance();
        Lexer.AcceptKeyword("SILENT");
        ReadName();
        Read(Request, _scope);
    }
}
