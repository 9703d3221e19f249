import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cms.jcajce.JcaSimpleSignerInfoVerifierBuilder;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.operator.DefaultDigestAlgorithmIdentifierFinder;
import org.bouncycastle.operator.DigestCalculator;
import org.bouncycastle.operator.DigestCalculatorProvider;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.bc.BcDigestCalculatorProvider;
import org.bouncycastle.tsp.TSPException;
import org.bouncycastle.tsp.TimeStampRequest;
import org.bouncycastle.tsp.TimeStampRequestGenerator;
import org.bouncycastle.tsp.TimeStampResponse;
import org.bouncycastle.tsp.ers.ERSArchiveTimeStampGenerator;
import org.bouncycastle.tsp.ers.ERSByteData;
import org.bouncycastle.tsp.ers.ERSData;
import org.bouncycastle.tsp.ers.ERSDataGroup;
import org.bouncycastle.tsp.ers.ERSEvidenceRecord;
import org.bouncycastle.tsp.ers.ERSEvidenceRecordGenerator;
import org.bouncycastle.tsp.ers.ERSException;

/**
 * The package org.bouncycastle.tsp.ers behind erskit's adapter protocol. It adds
 * no check of its own, so that the results are the library's.
 */
public class Adapter {
    static final int ACCEPT = 0, REJECT = 10, CRASH = 70, SKIP = 77;

    /** The package reads bare RFC 4998 records, and leaves trust to its caller. */
    static final String UNSUPPORTED = "xml cms draft-01 carried sealed"
        + " path-validation crl ocsp validation-data algorithm-age dssc profile-strict profile-tr-esor +edition-2 +dsa";

    static final DigestCalculatorProvider DIGESTS = new BcDigestCalculatorProvider();

    /** An exit code, with what is printed. */
    record Answer(int status, String text) {}

    /** One call, from the command line or from a line of JSON. */
    record Request(String id, String verb, List<String> args, Map<String, String> env) {}

    /** The variables of the request at hand. A process serves one at a time. */
    static Map<String, String> env;

    public static void main(String[] args) throws IOException {
        if (args[0].equals("serve")) {
            serve();
            return;
        }
        Answer answer = answer(new Request("", args[0], List.of(args).subList(1, args.length), System.getenv()));
        System.out.println(answer.text());
        System.exit(answer.status());
    }

    static void serve() throws IOException {
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line; (line = requests.readLine()) != null; ) {
            Request request = parse(line);
            Answer answer = answer(request);
            int exit = answer.status() == REJECT ? 1 : answer.status();
            System.out.println("{\"id\":" + quote(request.id()) + ",\"exit\":" + exit + ",\"note\":" + quote(answer.text()) + "}");
        }
    }

    /** The JDK has no JSON reader. A request holds only strings, so keys and values are all there is to find. */
    static final Pattern STRING = Pattern.compile("\"((?:[^\"\\\\]++|\\\\.)*+)\"(\\s*:)?");
    static final Pattern ESCAPE = Pattern.compile("\\\\(u....|.)");

    static Request parse(String line) {
        Map<String, String> fields = new HashMap<>();
        List<String> args = new ArrayList<>();
        String key = "";
        for (Matcher string = STRING.matcher(line); string.find(); ) {
            String text = ESCAPE.matcher(string.group(1)).replaceAll(escape -> Matcher.quoteReplacement(unescape(escape.group(1))));
            if (string.group(2) != null) {
                key = text;
            } else if (key.equals("args")) {
                args.add(text);
            } else {
                fields.put(key, text);
            }
        }
        return new Request(fields.get("id"), fields.get("verb"), args, fields);
    }

    static String unescape(String code) {
        if (code.length() > 1) {
            return Character.toString(Integer.parseInt(code.substring(1), 16));
        }
        int control = "bfnrt".indexOf(code);
        return control < 0 ? code : "\b\f\n\r\t".substring(control, control + 1);
    }

    static String quote(String text) {
        StringBuilder json = new StringBuilder("\"");
        for (char c : text.toCharArray()) {
            json.append(c < ' ' || c > '~' || c == '"' || c == '\\' ? String.format("\\u%04x", (int) c) : String.valueOf(c));
        }
        return json + "\"";
    }

    /** Tells the library's refusals from its accidents. */
    static Answer answer(Request request) {
        env = request.env();
        try {
            return run(request.verb(), request.args());
        } catch (IllegalArgumentException | IllegalStateException e) {
            return new Answer(REJECT, e.toString()); // how the ASN.1 classes refuse input
        } catch (RuntimeException | Error e) {
            return new Answer(CRASH, e.toString());
        } catch (Exception e) {
            return new Answer(REJECT, e.toString());
        }
    }

    static Answer run(String verb, List<String> paths) throws Exception {
        switch (verb) {
            case "unsupported" -> {
                return new Answer(ACCEPT, UNSUPPORTED);
            }
            case "verify" -> verify(paths, env.get("ERS_AT"), !env.get("ERS_GROUP").isEmpty());
            case "create" -> write(paths.get(0), create(List.of(archiveObject(data(paths, 1)))).get(0));
            case "batch" -> batch(paths);
            case "renew" -> write(paths.get(0), renew(load(paths.get(1))));
            case "rehash" -> write(paths.get(0), rehash(load(paths.get(1)), archiveObject(data(paths, 2))));
            default -> {
                return new Answer(SKIP, "");
            }
        }
        return new Answer(ACCEPT, "");
    }

    static void verify(List<String> paths, String time, boolean wholeGroup) throws Exception {
        ERSEvidenceRecord record = load(paths.get(0));
        List<ERSData> data = data(paths, 1);
        if (data.isEmpty()) {
            throw new ERSException("there is no data to look for");
        }
        Date at = Date.from(Instant.parse(time));
        for (ERSData object : wholeGroup ? List.of(archiveObject(data)) : data) {
            record.validatePresent(object, at);
        }
        X509CertificateHolder signer = record.getSigningCertificate();
        if (signer == null) {
            throw new ERSException("the last token does not hold its signer's certificate");
        }
        record.validate(new JcaSimpleSignerInfoVerifierBuilder().setProvider(new BouncyCastleProvider()).build(signer));
    }

    static List<ERSEvidenceRecord> create(List<ERSData> objects) throws Exception {
        ERSArchiveTimeStampGenerator generator = new ERSArchiveTimeStampGenerator(orderedDigest());
        generator.addAllData(objects);
        TimeStampResponse response = post(generator.generateTimeStampRequest(requests()));
        return new ERSEvidenceRecordGenerator(DIGESTS).generate(generator.generateArchiveTimeStamps(response));
    }

    static void batch(List<String> paths) throws Exception {
        List<ERSEvidenceRecord> records = create(data(paths, 0));
        for (int i = 0; i < paths.size(); i++) {
            write(paths.get(i) + ".ers", records.get(i));
        }
    }

    static ERSEvidenceRecord renew(ERSEvidenceRecord record) throws Exception {
        return record.renewTimeStamp(post(record.generateTimeStampRenewalRequest(requests())));
    }

    static ERSEvidenceRecord rehash(ERSEvidenceRecord record, ERSData data) throws Exception {
        DigestCalculator digest = orderedDigest();
        return record.renewHash(digest, data, post(record.generateHashRenewalRequest(digest, data, requests())));
    }

    static DigestCalculator orderedDigest() throws OperatorCreationException {
        String name = env.get("ERS_HASH").toUpperCase(Locale.ROOT);
        return DIGESTS.get(new DefaultDigestAlgorithmIdentifierFinder().find(name));
    }

    static TimeStampRequestGenerator requests() {
        TimeStampRequestGenerator requests = new TimeStampRequestGenerator();
        requests.setCertReq(true);
        return requests;
    }

    static TimeStampResponse post(TimeStampRequest request) throws IOException, TSPException {
        URLConnection connection = URI.create(env.get("ERS_TSA")).toURL().openConnection();
        connection.setDoOutput(true);
        connection.setRequestProperty("Content-Type", "application/timestamp-query");
        connection.getOutputStream().write(request.getEncoded());
        return new TimeStampResponse(connection.getInputStream());
    }

    static ERSEvidenceRecord load(String path) throws TSPException, ERSException {
        return new ERSEvidenceRecord(read(path), DIGESTS);
    }

    static List<ERSData> data(List<String> paths, int from) {
        List<ERSData> objects = new ArrayList<>();
        for (String path : paths.subList(from, paths.size())) {
            objects.add(new ERSByteData(read(path)));
        }
        return objects;
    }

    static ERSData archiveObject(List<ERSData> members) {
        return members.size() == 1 ? members.get(0) : new ERSDataGroup(members);
    }

    static byte[] read(String path) {
        try {
            return Files.readAllBytes(Path.of(path));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void write(String path, ERSEvidenceRecord record) throws IOException {
        Files.write(Path.of(path), record.getEncoded());
    }
}
