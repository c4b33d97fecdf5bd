import java.io.*;
import java.util.Map;
import org.apache.jena.query.*;
import org.apache.jena.riot.*;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sys.JenaSystem;

/** Converts a SPARQL result set on stdin to stdout with Jena. Arguments: FROM TO. */
public class JenaResults {
    public static void main(String[] args) throws IOException {
        JenaSystem.init();
        Map<String, Lang> formats = Map.of(
            "json", ResultSetLang.RS_JSON, "thrift", ResultSetLang.RS_Thrift, "protobuf", ResultSetLang.RS_Protobuf);
        ResultSet rows = ResultSetMgr.read(new ByteArrayInputStream(System.in.readAllBytes()), formats.get(args[0]));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ResultSetMgr.write(out, rows, formats.get(args[1]));
        out.writeTo(System.out);
        System.out.flush();
    }
}
