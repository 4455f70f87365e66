import pytest

from sixdeg.spark._session import quiet_session


@pytest.fixture(scope="package")
def spark():
    # On tables this small, planning and compiling are all of the time.
    settings = {
        "spark.sql.shuffle.partitions": "2",
        "spark.sql.codegen.wholeStage": "false",
        "spark.driver.extraJavaOptions": (
            "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseSerialGC -Xms1g"
        ),
    }
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        with quiet_session("local[2]", settings) as session:
            yield session
