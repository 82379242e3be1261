"""Verifies an allocation against its market, with an optimiser of its own and no code of the solver's."""

from aceei_desktop.analysis.audit.report import AuditReport, Violation
from aceei_desktop.analysis.audit.run import audit, audit_timetable, compile_kernels

__all__ = ["AuditReport", "Violation", "audit", "audit_timetable", "compile_kernels"]
