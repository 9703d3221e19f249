import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.nist.NISTObjectIdentifiers;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cms.jcajce.JcaSimpleSignerInfoVerifierBuilder;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.operator.DigestCalculatorProvider;
import org.bouncycastle.operator.bc.BcDigestCalculatorProvider;
import org.bouncycastle.operator.jcajce.JcaDigestCalculatorProviderBuilder;
import org.bouncycastle.tsp.TimeStampRequestGenerator;
import org.bouncycastle.tsp.TimeStampResponse;
import org.bouncycastle.tsp.ers.*;

/** Bouncy Castle as a peer: "verify LIST" or "create DIR TSA-URL". */
public class BouncyCastle {
    static final BouncyCastleProvider PROVIDER = new BouncyCastleProvider();

    public static void main(String[] args) throws Exception {
        if (args[0].equals("create")) {
            create(Path.of(args[1]), args[2]);
            return;
        }
        // Each line is a record and its data files, separated by tabs.
        Files.readAllLines(Path.of(args[1])).parallelStream().map(BouncyCastle::verify).forEachOrdered(System.out::println);
    }

    static DigestCalculatorProvider digests() throws Exception {
        return new JcaDigestCalculatorProviderBuilder().setProvider(PROVIDER).build();
    }

    static String verify(String line) {
        String[] paths = line.split("\t");
        try {
            ERSEvidenceRecord record = new ERSEvidenceRecord(Files.readAllBytes(Path.of(paths[0])), digests());
            for (String data : Arrays.copyOfRange(paths, 1, paths.length)) {
                record.validatePresent(new ERSByteData(Files.readAllBytes(Path.of(data))), new Date());
            }
            X509CertificateHolder signer = record.getSigningCertificate();
            record.validate(new JcaSimpleSignerInfoVerifierBuilder().setProvider(PROVIDER).build(signer));
            return "ok";
        } catch (Exception e) {
            return e.toString().replace('\n', ' ');
        }
    }

    static void create(Path dir, String url) throws Exception {
        List<Path> files = new ArrayList<>();
        try (Stream<Path> all = Files.walk(dir)) {
            all.filter(Files::isRegularFile).sorted().forEach(files::add);
        }
        ERSArchiveTimeStampGenerator generator = new ERSArchiveTimeStampGenerator(
            new BcDigestCalculatorProvider().get(new AlgorithmIdentifier(NISTObjectIdentifiers.id_sha256)));
        for (Path file : files) {
            generator.addData(new ERSByteData(Files.readAllBytes(file)));
        }
        TimeStampRequestGenerator requests = new TimeStampRequestGenerator();
        requests.setCertReq(true);
        var connection = new java.net.URL(url).openConnection();
        connection.setDoOutput(true);
        connection.setRequestProperty("Content-Type", "application/timestamp-query");
        connection.getOutputStream().write(generator.generateTimeStampRequest(requests).getEncoded());
        List<ERSArchiveTimeStamp> stamps = generator.generateArchiveTimeStamps(new TimeStampResponse(connection.getInputStream()));
        List<ERSEvidenceRecord> records = new ERSEvidenceRecordGenerator(digests()).generate(stamps);
        for (int i = 0; i < files.size(); i++) {
            Files.write(Path.of(files.get(i) + ".ers"), records.get(i).getEncoded());
        }
    }
}
