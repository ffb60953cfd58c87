"""Certificates, written and checked from Python."""

import json
import pickle

import pytest
from cyclosolve import Error, InputError, VerificationError, solve, verify


def test_a_certificate_proves_its_own_answer_and_no_other(tmp_path):
    path = tmp_path / "proof"
    answer = solve("x + y + z = 1", certificate=path)
    assert "Proved by the certificate" in verify(pickle.loads(pickle.dumps(answer)), "1 = x + y + z", certificate=path)
    shorter = json.loads(answer.to_json())
    shorter["cosets"].pop()
    with pytest.raises(VerificationError, match="not an entry of the answer"):
        verify(json.dumps(shorter), certificate=path)
    with pytest.raises(VerificationError, match="not the system of the problem"):
        verify(answer, "(x + y + z - 1)*(x + 3)", certificate=path)


def test_what_cannot_be_certified_or_checked_says_why(tmp_path):
    with pytest.raises(InputError, match="only the default method"):
        solve("x + 1", method="leroux", certificate=tmp_path / "proof")
    with pytest.raises(Error, match="cannot be written"):
        solve("x + 1", certificate=tmp_path / "missing" / "proof")
    with pytest.raises(FileNotFoundError, match="proof"):
        verify(solve("x + 1"), certificate=tmp_path / "proof")
    (tmp_path / "proof").write_text("")
    with pytest.raises(InputError, match="lacks the key `system`"):
        verify(solve("x + 1"), certificate=tmp_path / "proof")
