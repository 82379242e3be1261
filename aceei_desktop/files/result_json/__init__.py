"""The result file: an allocation, the record of its run, and any changes by hand."""

from aceei_desktop.files.result_json.reading import read_result, result_from_dict
from aceei_desktop.files.result_json.result import Result
from aceei_desktop.files.result_json.writing import result_to_dict, write_result

__all__ = ["Result", "read_result", "result_from_dict", "result_to_dict", "write_result"]
