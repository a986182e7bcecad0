namespace Idem.Sparql.Syntax;

/// <summary>The places where a text uses a parameter, which decide what its value may be.</summary>
[Flags]
internal enum ParameterUse
{
    None = 0,

    /// <summary>In place of a term.</summary>
    Term = 1,

    /// <summary>After LIMIT or OFFSET.</summary>
    Count = 2,

    /// <summary>As all the rows of VALUES.</summary>
    List = 4,
}
