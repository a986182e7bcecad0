namespace Idem.Engine.Expressions;

/// <summary>The operators and functions of SPARQL 1.1, section 17.</summary>
internal enum Builtin
{
    Or, And, Not,
    Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual,

    /// <summary>The first argument is the value, and the rest are the list.</summary>
    In,
    NotIn,
    Add, Subtract, Multiply, Divide, Plus, Negate,
    Bound, If, Coalesce, SameTerm,
    IsIri, IsBlank, IsLiteral, IsNumeric, Str, Lang, Datatype,

    /// <summary>A second argument, if there is one, is the base.</summary>
    Iri,
    BNode, StrDt, StrLang, Uuid, StrUuid,
    StrLen, Substr, UCase, LCase, StrStarts, StrEnds, Contains, StrBefore, StrAfter, EncodeForUri, Concat, LangMatches, Regex, Replace,
    Abs, Round, Ceil, Floor, Rand,
    Now, Year, Month, Day, Hours, Minutes, Seconds, Timezone, Tz,
    Md5, Sha1, Sha256, Sha384, Sha512,
}
