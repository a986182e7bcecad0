using System.Buffers;
using System.Text;
using System.Text.Json;
using Idem.Engine.Terms;

namespace Idem.Engine.Explanation.Printing;

/// <summary>
/// Prints the steps as a flat list, so that no reader needs a deep stack. The default encoder makes the text safe in a page too.
/// </summary>
internal static class JsonPrinter
{
    public static string Print(Proof proof, Wording wording)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            var ids = proof.Steps.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
            json.WriteStartObject();
            json.WriteBoolean("holds", proof.Holds);
            WriteFact(json, proof.Fact);
            if (proof.Violation is { } violation)
                json.WriteString("violation", violation.Rule);
            WriteList(json, "steps", proof.Steps, step => WriteStep(json, step, ids, wording));
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan) + "\n";
    }

    private static void WriteStep(Utf8JsonWriter json, ProofStep step, Dictionary<ProofStep, int> ids, Wording wording)
    {
        json.WriteStartObject();
        json.WriteNumber("id", ids[step]);
        json.WriteString("kind", JsonNamingPolicy.CamelCase.ConvertName(step.Kind.ToString()));
        WriteFact(json, step.Fact);
        if (step.Rule is { } rule)
        {
            json.WriteString("rule", rule.Name);
            json.WriteString("ruleText", rule.Text);
            WriteList(json, "conditions", step.Phrases, phrase => json.WriteStringValue(wording.Of(phrase)));
        }

        if (step.Kind == ProofStepKind.Asserted)
            WriteList(json, "graphs", step.Asserted, quad => WriteTerm(json, quad.Graph));
        WriteList(json, "premises", step.Premises, premise => json.WriteNumberValue(ids[premise]));
        json.WriteEndObject();
    }

    private static void WriteList<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
            write(item);
        json.WriteEndArray();
    }

    private static void WriteFact(Utf8JsonWriter json, Triple? fact)
    {
        if (fact is not var (subject, predicate, @object))
            return;

        json.WriteStartObject("fact");
        foreach (var (name, term) in new[] { ("subject", subject), ("predicate", predicate), ("object", @object) })
        {
            json.WritePropertyName(name);
            WriteTerm(json, term);
        }

        json.WriteEndObject();
    }

    private static void WriteTerm(Utf8JsonWriter json, Term? term)
    {
        if (term is null)
        {
            json.WriteNullValue();
            return;
        }

        json.WriteStartObject();
        json.WriteString("type", term is Iri ? "uri" : term is Literal ? "literal" : "bnode");
        json.WriteString("value", term.Value);
        if (term is Literal { Language: { } language })
            json.WriteString("xml:lang", language);
        else if (term is Literal literal && literal.Datatype != Xsd.String)
            json.WriteString("datatype", literal.Datatype.Value);
        json.WriteEndObject();
    }
}
