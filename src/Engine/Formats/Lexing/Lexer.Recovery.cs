namespace Idem.Engine.Formats.Lexing;

// How a lenient reader of Turtle finds its feet after an error.
internal sealed partial class Lexer
{
    /// <summary>Forgets the current token, so that the next is scanned from the start of the window.</summary>
    public void Restart() => Token(TokenKind.End, 0);

    /// <summary>Moves on from an error until the next call of <see cref="Advance"/> would find the start of a statement.</summary>
    /// <param name="stopsAtBrace">Whether the statement is inside a graph, whose closing brace ends it too.</param>
    public void SkipStatement(bool stopsAtBrace)
    {
        // A graph whose name is bad goes whole, or its statements would land in another.
        bool inBadGraph = false;
        for (bool isBroken = Kind == TokenKind.End; Kind != TokenKind.CloseBrace || !(stopsAtBrace || inBadGraph);)
        {
            inBadGraph |= Kind == TokenKind.OpenBrace && !stopsAtBrace;
            if (isBroken && _input[0] == Window.End)
                return;
            if ((isBroken ? SkipBrokenToken() : Kind == TokenKind.Dot) && !inBadGraph)
                return;

            try
            {
                Advance();
            }
            catch (SyntaxException) when (_input.CanContinue)
            {
                // It is part of the statement that has been reported.
            }

            isBroken = Kind == TokenKind.End;
        }
    }

    /// <summary>Passes over what could not be scanned. True if that took the statement's dot with it.</summary>
    private bool SkipBrokenToken()
    {
        int opener = _input[0];
        int closer = opener == '<' ? '>' : opener is '"' or '\'' ? opener : ' ';
        bool isLong = opener == closer && _input[1] == closer && _input[2] == closer;
        int last = opener;
        _input.Skip(isLong ? 3 : 1);
        for (; _input[0] is not Window.End and var next && (isLong || next is not ('\n' or '\r')); _input.Skip(1))
        {
            if (next == closer && (!isLong || (_input[1] == closer && _input[2] == closer)))
            {
                _input.Skip(isLong ? 3 : 1);
                return closer == ' ' && last == '.';
            }

            if (next == '\\' && opener == closer && (_input[1] == closer || _input[1] == '\\'))
                _input.Skip(1);
            last = next is ' ' or '\t' ? last : next;
        }

        return last == '.';
    }
}
