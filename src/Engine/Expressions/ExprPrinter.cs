using System.Collections.Immutable;
using System.Text;
using Idem.Engine.Expressions.Values;

namespace Idem.Engine.Expressions;

/// <summary>Writes expressions as SPARQL does, with no more brackets than they need.</summary>
internal static class ExprPrinter
{
    /// <param name="expr">What to print.</param>
    /// <param name="custom">Is asked first for every node, and gives null to leave it to the printer.</param>
    public static string Print(this Expr expr, Func<Expr, string?>? custom = null)
    {
        var text = new StringBuilder();
        new Writer(text, custom).Write(expr, Precedence.Or);
        return text.ToString();
    }

    /// <summary>The call, without its target.</summary>
    public static string Print(this Aggregate aggregate, Func<Expr, string?>? custom = null)
    {
        string name = aggregate.Native?.Name ?? BuiltinSyntax.NameOf(aggregate.Function);
        string separator = aggregate.Separator == " " ? "" : $"; SEPARATOR = {new Literal(aggregate.Separator)}";
        return $"{name}({(aggregate.Distinct ? "DISTINCT " : "")}{aggregate.Argument?.Print(custom) ?? "*"}{separator})";
    }

    /// <summary>A term, in Turtle's short form if it is a number or a boolean that reads back the same.</summary>
    private static string Print(Term term) =>
        term is Literal literal && IsBare(literal.Value, XsdTypes.Of(literal.Datatype)) ? literal.Value : term.ToString();

    private static bool IsBare(string text, XsdType type) => type switch
    {
        XsdType.Boolean => text is "true" or "false",
        XsdType.Integer => Numeric.Parse(text, type) is not null,
        XsdType.Decimal => Numeric.Parse(text, type) is not null && text.Contains('.', StringComparison.Ordinal) && text[^1] != '.',
        _ => false,
    };

    private sealed class Writer(StringBuilder text, Func<Expr, string?>? custom)
    {
        /// <summary>Writes a node, in brackets if it binds less tightly than its place needs.</summary>
        public StringBuilder Write(Expr expr, Precedence needed)
        {
            if (!StackGuard.HasRoom)
                return StackGuard.OnFreshStack(node => Write(node, needed), expr);
            if (custom?.Invoke(expr) is { } printed)
                return text.Append(printed);

            return expr switch
            {
                Constant constant => text.Append(Print(constant.Term)),
                Call call when BuiltinSyntax.PrecedenceOf(call.Function) < needed => WriteList("", [call]),
                Call call => WriteCall(call, BuiltinSyntax.NameOf(call.Function), BuiltinSyntax.PrecedenceOf(call.Function)),
                NamedCall call => WriteList(call.Function.ToString(), call.Arguments.AsSpan()),
                NativeCall call => WriteList(call.Name, call.Arguments.AsSpan()),
                Operand => text.Append(expr),
                _ => text.Append(expr.GetType().Name.ToUpperInvariant()).Append(" {...}"),
            };
        }

        private StringBuilder WriteCall(Call call, string name, Precedence precedence)
        {
            switch (precedence)
            {
                case Precedence.Primary:
                    return WriteList(name, call.Arguments.AsSpan());
                case Precedence.Unary:
                    // Without the space, a sign would become part of a number.
                    text.Append(name).Append(call is { Function: not Builtin.Not, Arguments: [Constant] } ? " " : "");
                    return Write(call.Arguments[0], Precedence.Primary);
                case Precedence.Comparison when call.Function is Builtin.In or Builtin.NotIn:
                    Write(call.Arguments[0], Precedence.Sum);
                    return WriteList($" {name} ", call.Arguments.AsSpan()[1..]);
                default:
                    return WriteChain(name, call.Arguments, precedence);
            }
        }

        private StringBuilder WriteChain(string name, ImmutableArray<Expr> operands, Precedence precedence)
        {
            if (operands.IsEmpty)
                return text.Append(precedence == Precedence.And ? "true" : "false");

            Write(operands[0], precedence == Precedence.Comparison ? Precedence.Sum : precedence);
            foreach (var operand in operands.AsSpan()[1..])
            {
                text.Append(' ').Append(name).Append(' ');
                Write(operand, precedence + 1);
            }

            return text;
        }

        private StringBuilder WriteList(string name, ReadOnlySpan<Expr> items)
        {
            text.Append(name).Append('(');
            for (int index = 0; index < items.Length; index++)
            {
                text.Append(index == 0 ? "" : ", ");
                Write(items[index], Precedence.Or);
            }

            return text.Append(')');
        }
    }
}
